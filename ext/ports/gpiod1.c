/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/gpiochip.h"

#include <gpiod.h>

struct _DlpGpioChip
{
  struct gpiod_chip *chip;
  struct gpiod_line *line;
};

DlpGpioChip *
dlp_gpio_chip_open (const gchar *path)
{
  DlpGpioChip chip = { gpiod_chip_open (path) };

  return chip.chip ? g_memdup2 (&chip, sizeof chip) : NULL;
}

void
dlp_gpio_chip_close (DlpGpioChip *chip)
{
  gpiod_chip_close (chip->chip);
  g_free (chip);
}

const gchar *
dlp_gpio_chip_get_label (DlpGpioChip *chip)
{
  return gpiod_chip_label (chip->chip);
}

guint
dlp_gpio_chip_count_lines (DlpGpioChip *chip)
{
  return gpiod_chip_num_lines (chip->chip);
}

gchar *
dlp_gpio_chip_get_line_name (DlpGpioChip *chip, guint offset)
{
  struct gpiod_line *line = gpiod_chip_get_line (chip->chip, offset);

  return line ? g_strdup (gpiod_line_name (line)) : NULL;
}

gchar *
dlp_gpio_chip_get_consumer (DlpGpioChip *chip, guint offset)
{
  struct gpiod_line *line = gpiod_chip_get_line (chip->chip, offset);

  return line ? g_strdup (gpiod_line_consumer (line)) : NULL;
}

gboolean
dlp_gpio_chip_request (DlpGpioChip *chip, guint offset, DlpGpioUse use)
{
  static const gint types[] = {
    [DLP_GPIO_AS_IS] = GPIOD_LINE_REQUEST_DIRECTION_AS_IS,
    [DLP_GPIO_INPUT] = GPIOD_LINE_REQUEST_DIRECTION_INPUT,
    [DLP_GPIO_RISING] = GPIOD_LINE_REQUEST_EVENT_RISING_EDGE,
    [DLP_GPIO_FALLING] = GPIOD_LINE_REQUEST_EVENT_FALLING_EDGE,
    [DLP_GPIO_LOW] = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
    [DLP_GPIO_HIGH] = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
  };
  struct gpiod_line_request_config config = { DLP_GPIO_CONSUMER, types[use] };

  chip->line = gpiod_chip_get_line (chip->chip, offset);
  return chip->line &&
      gpiod_line_request (chip->line, &config, use == DLP_GPIO_HIGH) == 0;
}

gboolean
dlp_gpio_chip_make_output (DlpGpioChip *chip, gboolean high)
{
  if (gpiod_line_set_direction_output (chip->line, high) == 0)
    return TRUE;
  /* Before Linux 5.5 a line cannot change direction while it is held. */
  gpiod_line_release (chip->line);
  return gpiod_line_request_output (chip->line, DLP_GPIO_CONSUMER, high) == 0;
}

gboolean
dlp_gpio_chip_set (DlpGpioChip *chip, gboolean high)
{
  return gpiod_line_set_value (chip->line, high) == 0;
}

gint
dlp_gpio_chip_get (DlpGpioChip *chip)
{
  return gpiod_line_get_value (chip->line);
}

gboolean
dlp_gpio_chip_take_edge (DlpGpioChip *chip)
{
  struct gpiod_line_event event;

  return gpiod_line_event_wait (chip->line, &(struct timespec){ 0 }) == 1 &&
      gpiod_line_event_read (chip->line, &event) == 0;
}
