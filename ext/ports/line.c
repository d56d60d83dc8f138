/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Chooses among the lines that a profile names, and drives LED-class ones. */

#include "ext/ports/backends.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

typedef struct
{
  DlpLinePort line;
  gchar *path, *full;
  gint fd;
  gboolean inverted;
} Led;

static gboolean
led_set (DlpLinePort *port, gboolean high, GError **error)
{
  Led *self = (Led *) port;
  const gchar *text = (high != FALSE) != self->inverted ? self->full : "0";

  return pwrite (self->fd, text, strlen (text), 0) > 0 ||
      dlp_fail_io (error, errno, "write to", self->path);
}

static gboolean
led_get (DlpLinePort *port, gboolean *high, GError **error)
{
  Led *self = (Led *) port;
  gchar digit;

  if (pread (self->fd, &digit, 1, 0) != 1)
    return dlp_fail_io (error, errno, "read", self->path);
  *high = (digit != '0') != self->inverted;
  return TRUE;
}

static guint
led_take_pulses (DlpLinePort *port)
{
  return 0;
}

static void
led_close (DlpPort *port)
{
  Led *self = (Led *) port;

  if (self->fd >= 0)
    close (self->fd);
  g_free (self->path);
  g_free (self->full);
  g_free (self);
}

static gboolean
start_led (Led *self, DlpLineStart start, GError **error)
{
  self->fd = open (self->path,
      (start == DLP_LINE_INPUT ? O_RDONLY : O_RDWR) | O_CLOEXEC);
  if (self->fd < 0)
    return dlp_fail_open (error, errno, self->path,
        "Load the board's device tree overlay, or correct the LED's name.");
  return dlp_claim (self->fd, self->path, error) &&
      (start == DLP_LINE_INPUT || start == DLP_LINE_AS_IS ||
          led_set (&self->line, start == DLP_LINE_HIGH, error));
}

static DlpLinePort *
open_led (const gchar *name, DlpLineStart start, gboolean inverted,
    GError **error)
{
  g_autofree gchar *folder = g_strconcat ("/sys/class/leds/", name, NULL);
  Led *self;

  if (strchr (name, '/')) {
    dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "\"%s\" is not an LED's name. See those in /sys/class/leds.", name);
    return NULL;
  }
  self = g_new (Led, 1);
  self->path = g_build_filename (folder, "brightness", NULL);
  self->full = dlp_read_attribute (folder, "max_brightness");
  self->inverted = inverted;
  self->line = (DlpLinePort){ { self->path, led_close }, led_set, led_get,
    led_take_pulses };
  if (!start_led (self, start, error)) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->line;
}

static DlpLinePort *
open_one (gchar *line, DlpLineStart start, GError **error)
{
  gboolean inverted = *g_strstrip (line) == '!';

  line = g_strchug (line + inverted);
  return g_str_has_prefix (line, "led:")
      ? open_led (line + strlen ("led:"), start, inverted, error)
      : dlp_gpio_open (line, start, inverted, error);
}

DlpLinePort *
dlp_line_open (const DlpLineConfig *config, GError **error)
{
  g_auto (GStrv) choices = g_strsplit (config->line, ",", -1);
  g_autoptr (GError) reason = NULL;

  for (GStrv choice = choices; *choice; choice++) {
    DlpLinePort *port;

    g_clear_error (&reason);
    port = open_one (*choice, config->start, &reason);
    if (port)
      return port;
    if (reason->code != DLP_PORT_ERROR_MISSING || !choices[1]) {
      g_propagate_error (error, g_steal_pointer (&reason));
      return NULL;
    }
  }
  dlp_fail (error, DLP_PORT_ERROR_MISSING,
      "None of the lines \"%s\" is on a /dev/gpiochipN or in /sys/class/leds. "
      "Check that the profile is for this computer; gpioinfo lists its lines.",
      config->line);
  return NULL;
}
