/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* How lines are found, on mock chips that take libgpiod's place. The rig's chip
 * has no named lines. */

#include "ext/ports/backends.h"
#include "ext/ports/gpiochip.h"
#include "tests/check/ports/support.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define N_LINES 4
#define ALIAS 2 /* gpiochip2 is a link to gpiochip1, as on a Raspberry Pi 5 */

struct _DlpGpioChip
{
  const gchar *label, *names[N_LINES], *consumer;
  gboolean is_forbidden;
  gint users, requested;
  DlpGpioUse use;
};

static DlpGpioChip chips[2];
static gchar *folder, *paths[4];
static GError *error;

/* The linker sends the port's calls here. */
GStrv __wrap_dlp_glob (const gchar *pattern);

GStrv
__wrap_dlp_glob (const gchar *pattern)
{
  return g_strdupv (paths);
}

DlpGpioChip *
dlp_gpio_chip_open (const gchar *path)
{
  DlpGpioChip *chip = &chips[!g_str_equal (path, paths[0])];

  errno = EACCES;
  if (chip->is_forbidden)
    return NULL;
  chip->users++;
  return chip;
}

void
dlp_gpio_chip_close (DlpGpioChip *chip)
{
  chip->users--;
}

const gchar *
dlp_gpio_chip_get_label (DlpGpioChip *chip)
{
  return chip->label;
}

guint
dlp_gpio_chip_count_lines (DlpGpioChip *chip)
{
  return N_LINES;
}

gchar *
dlp_gpio_chip_get_line_name (DlpGpioChip *chip, guint offset)
{
  return g_strdup (chip->names[offset]);
}

gchar *
dlp_gpio_chip_get_consumer (DlpGpioChip *chip, guint offset)
{
  return g_strdup (chip->consumer);
}

gboolean
dlp_gpio_chip_request (DlpGpioChip *chip, guint offset, DlpGpioUse use)
{
  errno = EBUSY;
  if (chip->consumer)
    return FALSE;
  chip->requested = offset;
  chip->use = use;
  return TRUE;
}

gboolean
dlp_gpio_chip_make_output (DlpGpioChip *chip, gboolean high)
{
  return dlp_gpio_chip_request (chip, chip->requested,
      high ? DLP_GPIO_HIGH : DLP_GPIO_LOW);
}

gboolean
dlp_gpio_chip_set (DlpGpioChip *chip, gboolean high)
{
  return chip->use >= DLP_GPIO_LOW && dlp_gpio_chip_make_output (chip, high);
}

gint
dlp_gpio_chip_get (DlpGpioChip *chip)
{
  return chip->use == DLP_GPIO_HIGH;
}

gboolean
dlp_gpio_chip_take_edge (DlpGpioChip *chip)
{
  return FALSE;
}

static void
set_up (void)
{
  chips[0] = (DlpGpioChip){ "expander", { "NC", "GPIO2", "", "RESET" },
    .requested = -1 };
  chips[1] = (DlpGpioChip){ "pinctrl-rp1",
    { NULL, "P9_22 [spi0_sclk]", "GPIO22", "RESET" }, .requested = -1 };
  folder = g_dir_make_tmp ("dlp-gpio-XXXXXX", NULL);
  for (guint i = 0; i <= ALIAS; i++)
    paths[i] = g_strdup_printf ("%s/gpiochip%u", folder, i);
  fail_if (symlink (paths[1], paths[ALIAS]) != 0);
}

static void
tear_down (void)
{
  assert_equals_int (chips[0].users, 0);
  assert_equals_int (chips[1].users, 0);
  g_remove (paths[ALIAS]);
  g_remove (folder);
  for (guint i = 0; i <= ALIAS; i++)
    g_free (paths[i]);
  g_free (folder);
}

static DlpLinePort *
open_line (const gchar *line)
{
  return dlp_line_open (&(DlpLineConfig){ .line = line, DLP_LINE_AS_IS },
      &error);
}

static const struct
{
  const gchar *line;
  guint chip, offset;
  DlpGpioUse when_high;
} found[] = {
  { "GPIO22", 1, 2, DLP_GPIO_HIGH },
  { "GPIO2", 0, 1, DLP_GPIO_HIGH },
  { " ! GPIO22 ", 1, 2, DLP_GPIO_LOW },
  { "P9_22 [spi0_sclk]", 1, 1, DLP_GPIO_HIGH },
  { "pinctrl-rp1:0", 1, 0, DLP_GPIO_HIGH },
  { "expander:3", 0, 3, DLP_GPIO_HIGH },
  { "led:none, !P9_15A, GPIO22, GPIO2", 1, 2, DLP_GPIO_HIGH },
};

GST_START_TEST (the_named_line_and_no_other_is_taken)
{
  DlpGpioChip *chip = &chips[found[__i__].chip];
  DlpLinePort *port = open_line (found[__i__].line);

  fail_unless (port);
  assert_equals_int (chip->requested, found[__i__].offset);
  assert_equals_int (chip->use, DLP_GPIO_AS_IS);
  assert_equals_int (chips[!found[__i__].chip].requested, -1);
  fail_unless (port->set (port, TRUE, NULL));
  assert_equals_int (chip->use, found[__i__].when_high);
  dlp_port_close (port);
}
GST_END_TEST;

static const gchar *const absent[] = { "GPIO", "GPIO222", "!", "expander:4",
  "gpiochip1:2", "1:2" };

GST_START_TEST (a_line_that_no_chip_has_is_missing)
{
  fail_if (open_line (absent[__i__]));
  assert_port_error (MISSING, "gpioinfo");
}
GST_END_TEST;

GST_START_TEST (a_name_that_fits_two_lines_is_refused)
{
  fail_if (open_line ("RESET, GPIO22"));
  assert_contains (error->message, paths[0]);
  assert_port_error (UNSUITABLE, paths[1]);

  chips[0].names[2] = "NC";
  fail_if (open_line ("NC"));
  assert_port_error (UNSUITABLE, "or line 2");
  assert_equals_int (chips[0].requested, -1);
  assert_equals_int (chips[1].requested, -1);
}
GST_END_TEST;

GST_START_TEST (a_busy_or_forbidden_line_is_not_passed_over)
{
  DlpLinePort *port;

  chips[1].consumer = "proj_on_ext";
  fail_if (open_line ("GPIO22, GPIO2"));
  assert_port_error (BUSY, "\"proj_on_ext\"");

  chips[1].is_forbidden = TRUE;
  fail_if (open_line ("GPIO22, GPIO2"));
  assert_port_error (FORBIDDEN, paths[1]);

  port = open_line ("GPIO2");
  fail_unless (port);
  dlp_port_close (port);
}
GST_END_TEST;

DLP_CHECK_MAIN (gpio, tcase_add_checked_fixture (tests, set_up, tear_down);
                ADD_TABLE_TEST (the_named_line_and_no_other_is_taken, found);
                ADD_TABLE_TEST (a_line_that_no_chip_has_is_missing, absent);
                ADD_TEST (a_name_that_fits_two_lines_is_refused);
                ADD_TEST (a_busy_or_forbidden_line_is_not_passed_over))
