/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/gpiochip.h"

#include <gpiod.h>

typedef struct gpiod_line_info LineInfo;
typedef struct gpiod_line_settings LineSettings;
typedef struct gpiod_line_config LineConfig;
typedef struct gpiod_request_config RequestConfig;
typedef struct gpiod_edge_event_buffer EventBuffer;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LineInfo, gpiod_line_info_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LineSettings, gpiod_line_settings_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LineConfig, gpiod_line_config_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RequestConfig, gpiod_request_config_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EventBuffer, gpiod_edge_event_buffer_free)

struct _DlpGpioChip
{
  struct gpiod_chip *chip;
  struct gpiod_chip_info *info;
  struct gpiod_line_request *request;
  guint offset;
};

DlpGpioChip *
dlp_gpio_chip_open (const gchar *path)
{
  DlpGpioChip chip = { gpiod_chip_open (path) };

  if (!chip.chip)
    return NULL;
  chip.info = gpiod_chip_get_info (chip.chip);
  if (!chip.info) {
    gpiod_chip_close (chip.chip);
    return NULL;
  }
  return g_memdup2 (&chip, sizeof chip);
}

void
dlp_gpio_chip_close (DlpGpioChip *chip)
{
  g_clear_pointer (&chip->request, gpiod_line_request_release);
  gpiod_chip_info_free (chip->info);
  gpiod_chip_close (chip->chip);
  g_free (chip);
}

const gchar *
dlp_gpio_chip_get_label (DlpGpioChip *chip)
{
  return gpiod_chip_info_get_label (chip->info);
}

guint
dlp_gpio_chip_count_lines (DlpGpioChip *chip)
{
  return gpiod_chip_info_get_num_lines (chip->info);
}

gchar *
dlp_gpio_chip_get_line_name (DlpGpioChip *chip, guint offset)
{
  g_autoptr (LineInfo) info = gpiod_chip_get_line_info (chip->chip, offset);

  return info ? g_strdup (gpiod_line_info_get_name (info)) : NULL;
}

gchar *
dlp_gpio_chip_get_consumer (DlpGpioChip *chip, guint offset)
{
  g_autoptr (LineInfo) info = gpiod_chip_get_line_info (chip->chip, offset);

  return info ? g_strdup (gpiod_line_info_get_consumer (info)) : NULL;
}

static LineConfig *
configure (guint offset, DlpGpioUse use)
{
  g_autoptr (LineSettings) settings = gpiod_line_settings_new ();
  g_autoptr (LineConfig) config = gpiod_line_config_new ();

  if (!settings || !config)
    return NULL;
  if (use == DLP_GPIO_LOW || use == DLP_GPIO_HIGH) {
    gpiod_line_settings_set_direction (settings, GPIOD_LINE_DIRECTION_OUTPUT);
    gpiod_line_settings_set_output_value (settings, use == DLP_GPIO_HIGH);
  } else if (use != DLP_GPIO_AS_IS) {
    gpiod_line_settings_set_direction (settings, GPIOD_LINE_DIRECTION_INPUT);
    if (use != DLP_GPIO_INPUT)
      gpiod_line_settings_set_edge_detection (settings,
          use == DLP_GPIO_RISING ? GPIOD_LINE_EDGE_RISING
                                 : GPIOD_LINE_EDGE_FALLING);
  }
  return gpiod_line_config_add_line_settings (config, &offset, 1, settings) == 0
      ? g_steal_pointer (&config)
      : NULL;
}

gboolean
dlp_gpio_chip_request (DlpGpioChip *chip, guint offset, DlpGpioUse use)
{
  g_autoptr (LineConfig) config = configure (offset, use);
  g_autoptr (RequestConfig) request = gpiod_request_config_new ();

  if (!config || !request)
    return FALSE;
  gpiod_request_config_set_consumer (request, DLP_GPIO_CONSUMER);
  chip->offset = offset;
  chip->request = gpiod_chip_request_lines (chip->chip, request, config);
  return chip->request != NULL;
}

gboolean
dlp_gpio_chip_make_output (DlpGpioChip *chip, gboolean high)
{
  g_autoptr (LineConfig) config =
      configure (chip->offset, high ? DLP_GPIO_HIGH : DLP_GPIO_LOW);

  return config &&
      gpiod_line_request_reconfigure_lines (chip->request, config) == 0;
}

gboolean
dlp_gpio_chip_set (DlpGpioChip *chip, gboolean high)
{
  return gpiod_line_request_set_value (chip->request, chip->offset, high) == 0;
}

gint
dlp_gpio_chip_get (DlpGpioChip *chip)
{
  return gpiod_line_request_get_value (chip->request, chip->offset);
}

gboolean
dlp_gpio_chip_take_edge (DlpGpioChip *chip)
{
  g_autoptr (EventBuffer) buffer = gpiod_edge_event_buffer_new (1);

  return buffer &&
      gpiod_line_request_wait_edge_events (chip->request, 0) == 1 &&
      gpiod_line_request_read_edge_events (chip->request, buffer, 1) == 1;
}
