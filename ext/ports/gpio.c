/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A GPIO line, found by its name or by its chip's label: chip numbers change
 * from one boot or kernel to the next. */

#include "ext/ports/backends.h"
#include "ext/ports/gpiochip.h"

#include <errno.h>
#include <string.h>

/* A line that chatters must not keep us counting for ever. */
#define MOST_PULSES 64

typedef struct
{
  DlpLinePort line;
  gchar *name;
  DlpGpioChip *chip;
  guint offset;
  gboolean inverted, is_output, sees_edges;
} Gpio;

static gboolean
gpio_set (DlpLinePort *port, gboolean high, GError **error)
{
  Gpio *self = (Gpio *) port;
  gboolean level = (high != FALSE) != self->inverted;

  if (!(self->is_output ? dlp_gpio_chip_set (self->chip, level)
                        : dlp_gpio_chip_make_output (self->chip, level)))
    return dlp_fail_io (error, errno, "set", self->name);
  self->is_output = TRUE;
  return TRUE;
}

static gboolean
gpio_get (DlpLinePort *port, gboolean *high, GError **error)
{
  Gpio *self = (Gpio *) port;
  gint level = dlp_gpio_chip_get (self->chip);

  if (level < 0)
    return dlp_fail_io (error, errno, "read", self->name);
  *high = level != self->inverted;
  return TRUE;
}

static guint
gpio_take_pulses (DlpLinePort *port)
{
  Gpio *self = (Gpio *) port;
  guint count = 0;

  while (self->sees_edges && count < MOST_PULSES &&
      dlp_gpio_chip_take_edge (self->chip))
    count++;
  return count;
}

static void
gpio_close (DlpPort *port)
{
  Gpio *self = (Gpio *) port;

  g_clear_pointer (&self->chip, dlp_gpio_chip_close);
  g_free (self->name);
  g_free (self);
}

static gboolean
line_matches (DlpGpioChip *chip, guint offset, const gchar *line)
{
  g_autofree gchar *name = dlp_gpio_chip_get_line_name (chip, offset);
  g_autofree gchar *place =
      g_strdup_printf ("%s:%u", dlp_gpio_chip_get_label (chip), offset);

  return g_str_equal (line, place) || (*line && g_strcmp0 (line, name) == 0);
}

/* FALSE if the line has now been found twice. */
static gboolean
search_chip (Gpio *self, DlpGpioChip **chip, const gchar *path,
    const gchar *line, GError **error)
{
  DlpGpioChip *searched = *chip;

  for (guint i = 0; i < dlp_gpio_chip_count_lines (searched); i++) {
    if (!line_matches (searched, i, line))
      continue;
    if (self->chip)
      return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
          "\"%s\" could be %s or line %u of %s. Name it in a way that only one "
          "line fits; gpioinfo lists them.",
          line, self->name, i, path);
    self->chip = g_steal_pointer (chip);
    self->offset = i;
    self->name = g_strdup_printf ("line %u of %s", i, path);
  }
  return TRUE;
}

static gboolean
find_line (Gpio *self, const gchar *line, GError **error)
{
  g_auto (GStrv) paths = dlp_glob ("/dev/gpiochip*");
  const gchar *forbidden = NULL;

  for (GStrv path = paths; *path; path++) {
    g_autoptr (DlpGpioChip) chip = NULL;

    /* The Raspberry Pi 5 has an alias for its old chip number. */
    if (g_file_test (*path, G_FILE_TEST_IS_SYMLINK))
      continue;
    chip = dlp_gpio_chip_open (*path);
    if (!chip && !forbidden && (errno == EACCES || errno == EPERM))
      forbidden = *path;
    if (chip && !search_chip (self, &chip, *path, line, error))
      return FALSE;
  }

  if (self->chip)
    return TRUE;
  if (forbidden)
    return dlp_fail_open (error, EACCES, forbidden, "");
  return dlp_fail (error, DLP_PORT_ERROR_MISSING,
      "No /dev/gpiochipN has the line \"%s\". Give a name that gpioinfo lists, "
      "or LABEL:OFFSET with a label that gpiodetect lists.",
      line);
}

static gboolean
request_line (Gpio *self, DlpLineStart start, GError **error)
{
  g_autofree gchar *consumer = NULL;
  DlpGpioUse use = DLP_GPIO_AS_IS;

  if (start == DLP_LINE_INPUT) {
    /* Not every line has an interrupt. */
    use = DLP_GPIO_INPUT;
    self->sees_edges = dlp_gpio_chip_request (self->chip, self->offset,
        self->inverted ? DLP_GPIO_FALLING : DLP_GPIO_RISING);
  } else if (start != DLP_LINE_AS_IS) {
    use = (start == DLP_LINE_HIGH) != self->inverted ? DLP_GPIO_HIGH
                                                     : DLP_GPIO_LOW;
    self->is_output = TRUE;
  }
  if (self->sees_edges || dlp_gpio_chip_request (self->chip, self->offset, use))
    return TRUE;
  if (errno != EBUSY)
    return dlp_fail_io (error, errno, "request", self->name);

  consumer = dlp_gpio_chip_get_consumer (self->chip, self->offset);
  return dlp_fail (error, DLP_PORT_ERROR_BUSY,
      "GPIO %s is in use by \"%s\". Stop that program; if it is an LED, name "
      "the line as led:NAME.",
      self->name, consumer ? consumer : "the kernel");
}

DlpLinePort *
dlp_gpio_open (const gchar *line, DlpLineStart start, gboolean inverted,
    GError **error)
{
  Gpio *self = g_new0 (Gpio, 1);

  self->inverted = inverted;
  self->line = (DlpLinePort){ { NULL, gpio_close }, gpio_set, gpio_get,
    gpio_take_pulses };
  if (!find_line (self, line, error) || !request_line (self, start, error)) {
    dlp_port_close (self);
    return NULL;
  }
  self->line.port.name = self->name;
  return &self->line;
}
