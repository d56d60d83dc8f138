/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The pictures that pass through an emulated chip. Free them with g_free(). */

#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

typedef struct
{
  guint8 b, g, r, x;
} DlpPixel;

typedef struct
{
  guint width, height;
  DlpPixel pixels[];
} DlpPicture;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpPicture, g_free)

#define DLP_RGB(r, g, b) ((DlpPixel){ b, g, r, 255 })

/* Full red for bit 0 of @mask, green for bit 1 and blue for bit 2. */
DlpPixel dlp_pixel_from_mask (guint mask);

gdouble dlp_srgb_to_light (guint8 code);

/* The sRGB code of a share of full light, which is clipped to 1. */
guint8 dlp_light_to_srgb (gdouble light);

/* The same for each of the shares 0 to 1 in DLP_LIGHT_TABLE_MAX steps. */
#define DLP_LIGHT_TABLE_MAX 65535
const guint8 *dlp_light_table (void);

DlpPicture *dlp_picture_new (guint width, guint height, DlpPixel fill);
DlpPicture *dlp_picture_copy (const DlpPicture *picture);

/* Keeps the top bits of each channel, repeated so that white stays white. */
void dlp_picture_keep_bits (DlpPicture *picture, guint red, guint green,
    guint blue);

/* Stretches @area, which must lie in @picture, or all of it if that is NULL.
 * With @diamond, odd rows sample half a column further right. An area of the
 * new size is copied exactly. */
DlpPicture *dlp_picture_scale (const DlpPicture *picture,
    const GstVideoRectangle *area, guint width, guint height, gboolean diamond);

/* A quarter turn anticlockwise. */
DlpPicture *dlp_picture_rotate (const DlpPicture *picture);

/* What is left when the pixels are counted into lines of the wrong length. */
DlpPicture *dlp_picture_garble (const DlpPicture *picture, guint width,
    guint height);

/* The word DLP on blue, unlike itself under any flip. */
DlpPicture *dlp_picture_new_splash (guint width, guint height);

typedef enum
{
  DLP_PATTERN_SOLID,
  DLP_PATTERN_CHECKERS, /* of columns x rows squares */
  DLP_PATTERN_LINES, /* one in so many columns, and rows; 0 for none */
  DLP_PATTERN_DIAGONALS, /* one in so many columns */
  DLP_PATTERN_RAMP_RIGHT,
  DLP_PATTERN_RAMP_DOWN,
  DLP_PATTERN_RGB_RAMPS,
  DLP_PATTERN_COLOR_BARS,
} DlpPatternKind;

typedef struct
{
  DlpPatternKind kind;
  guint columns, rows;
} DlpPattern;

DlpPicture *dlp_picture_new_pattern (guint width, guint height,
    DlpPattern pattern, DlpPixel ink, DlpPixel paper);

G_END_DECLS
