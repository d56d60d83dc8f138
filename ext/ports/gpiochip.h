/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A GPIO chip with at most one line requested, over libgpiod 1.6 (gpiod1.c) or
 * 2.x (gpiod2.c). Failures leave errno set. */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define DLP_GPIO_CONSUMER "gst-dlp"

typedef struct _DlpGpioChip DlpGpioChip;

typedef enum
{
  DLP_GPIO_AS_IS,
  DLP_GPIO_INPUT,
  DLP_GPIO_RISING, /* inputs that also report edges */
  DLP_GPIO_FALLING,
  DLP_GPIO_LOW,
  DLP_GPIO_HIGH,
} DlpGpioUse;

DlpGpioChip *dlp_gpio_chip_open (const gchar *path);
/* Releases the line without changing it. */
void dlp_gpio_chip_close (DlpGpioChip *chip);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpGpioChip, dlp_gpio_chip_close)

const gchar *dlp_gpio_chip_get_label (DlpGpioChip *chip);
guint dlp_gpio_chip_count_lines (DlpGpioChip *chip);
/* These two are NULL for a line that has none. */
gchar *dlp_gpio_chip_get_line_name (DlpGpioChip *chip, guint offset);
gchar *dlp_gpio_chip_get_consumer (DlpGpioChip *chip, guint offset);

gboolean dlp_gpio_chip_request (DlpGpioChip *chip, guint offset,
    DlpGpioUse use);

/* The rest act on the requested line. */
gboolean dlp_gpio_chip_make_output (DlpGpioChip *chip, gboolean high);
gboolean dlp_gpio_chip_set (DlpGpioChip *chip, gboolean high);
/* 0, 1, or -1 on failure. */
gint dlp_gpio_chip_get (DlpGpioChip *chip);
/* Takes one edge if there is one, without waiting. */
gboolean dlp_gpio_chip_take_edge (DlpGpioChip *chip);

G_END_DECLS
