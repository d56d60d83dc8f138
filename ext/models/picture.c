/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/models/picture.h"

#include <math.h>

DlpPixel
dlp_pixel_from_mask (guint mask)
{
  return DLP_RGB (mask & 1 ? 255 : 0, mask & 2 ? 255 : 0, mask & 4 ? 255 : 0);
}

gdouble
dlp_srgb_to_light (guint8 code)
{
  return gst_video_transfer_function_decode (GST_VIDEO_TRANSFER_SRGB,
      code / 255.0);
}

guint8
dlp_light_to_srgb (gdouble light)
{
  return lround (255 *
      gst_video_transfer_function_encode (GST_VIDEO_TRANSFER_SRGB,
          CLAMP (light, 0, 1)));
}

const guint8 *
dlp_light_table (void)
{
  static guint8 codes[DLP_LIGHT_TABLE_MAX + 1];
  static gsize filled;

  if (g_once_init_enter (&filled)) {
    for (guint i = 0; i <= DLP_LIGHT_TABLE_MAX; i++)
      codes[i] = dlp_light_to_srgb ((gdouble) i / DLP_LIGHT_TABLE_MAX);
    g_once_init_leave (&filled, 1);
  }
  return codes;
}

static gsize
count_pixels (const DlpPicture *picture)
{
  return (gsize) picture->width * picture->height;
}

DlpPicture *
dlp_picture_new (guint width, guint height, DlpPixel fill)
{
  gsize count = (gsize) width * height;
  DlpPicture *picture = g_malloc (sizeof *picture + count * sizeof fill);

  picture->width = width;
  picture->height = height;
  for (gsize i = 0; i < count; i++)
    picture->pixels[i] = fill;
  return picture;
}

DlpPicture *
dlp_picture_copy (const DlpPicture *picture)
{
  return g_memdup2 (picture,
      sizeof *picture + count_pixels (picture) * sizeof (DlpPixel));
}

void
dlp_picture_keep_bits (DlpPicture *picture, guint red, guint green, guint blue)
{
  const guint bits[] = { red, green, blue };
  guint8 kept[3][256];

  if (red >= 8 && green >= 8 && blue >= 8)
    return;
  for (guint c = 0; c < 3; c++) {
    for (guint code = 0; code < 256; code++) {
      kept[c][code] = code & (0xff00 >> bits[c]);
      for (guint known = bits[c]; known < 8; known *= 2)
        kept[c][code] |= kept[c][code] >> known;
    }
  }
  for (gsize i = 0, count = count_pixels (picture); i < count; i++) {
    DlpPixel *p = &picture->pixels[i];

    *p = DLP_RGB (kept[0][p->r], kept[1][p->g], kept[2][p->b]);
  }
}

/* @share of 256 comes from @to. */
static inline DlpPixel
mix (DlpPixel from, DlpPixel to, guint share)
{
  return DLP_RGB ((from.r * (256 - share) + to.r * share + 128) >> 8,
      (from.g * (256 - share) + to.g * share + 128) >> 8,
      (from.b * (256 - share) + to.b * share + 128) >> 8);
}

/* Where sample @index of @to lies among @from, in 256ths. */
static guint
locate (gdouble index, guint to, guint from)
{
  return lround (256 * CLAMP ((index + 0.5) * from / to - 0.5, 0, from - 1));
}

DlpPicture *
dlp_picture_scale (const DlpPicture *picture, const GstVideoRectangle *area,
    guint width, guint height, gboolean diamond)
{
  GstVideoRectangle in = { 0, 0, picture->width, picture->height };

  if (area)
    in = *area;
  gboolean exact = (guint) in.w == width && (guint) in.h == height;
  if (exact && width == picture->width && height == picture->height)
    return dlp_picture_copy (picture);

  guint *columns = g_new (guint, 2 * width);
  gdouble shift = diamond && !exact ? 0.25 : 0;
  for (guint x = 0; x < width; x++) {
    columns[2 * x] = locate (x - shift, width, in.w);
    columns[2 * x + 1] = locate (x + shift, width, in.w);
  }

  DlpPicture *scaled = dlp_picture_new (width, height, DLP_RGB (0, 0, 0));
  for (guint y = 0; y < height; y++) {
    guint v = locate (y, height, in.h);
    const DlpPixel *upper =
        picture->pixels + (gsize) (in.y + v / 256) * picture->width + in.x;
    const DlpPixel *lower = v % 256 ? upper + picture->width : upper;

    for (guint x = 0; x < width; x++) {
      guint u = columns[2 * x + y % 2];
      guint left = u / 256, right = (u + 255) / 256;

      scaled->pixels[y * width + x] =
          mix (mix (upper[left], upper[right], u % 256),
              mix (lower[left], lower[right], u % 256), v % 256);
    }
  }
  g_free (columns);
  return scaled;
}

DlpPicture *
dlp_picture_rotate (const DlpPicture *picture)
{
  guint width = picture->height, height = picture->width;
  DlpPicture *turned = dlp_picture_new (width, height, DLP_RGB (0, 0, 0));

  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++)
      turned->pixels[y * width + x] =
          picture->pixels[x * height + height - 1 - y];
  }
  return turned;
}

DlpPicture *
dlp_picture_garble (const DlpPicture *picture, guint width, guint height)
{
  DlpPicture *garbled = dlp_picture_new (width, height, DLP_RGB (0, 0, 0));
  gsize count = count_pixels (picture);

  /* Lines slip by a pixel, and some are lost, so that no size comes out right
   * and a flat field does not either. */
  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width && y % 8 != 7; x++)
      garbled->pixels[y * width + x] =
          picture->pixels[((gsize) y * (width + 1) + x) % count];
  }
  return garbled;
}

DlpPicture *
dlp_picture_new_splash (guint width, guint height)
{
  static const gchar art[9][20] = {
    "                   ",
    "                   ",
    "  ###   #    ###   ",
    "  #  #  #    #  #  ",
    "  #  #  #    ###   ",
    "  #  #  #    #     ",
    "  ###   ###  #     ",
    "                   ",
    "  rrrrrgggggbbbbb  ",
  };
  DlpPicture *splash = dlp_picture_new (width, height, DLP_RGB (16, 32, 96));

  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++) {
      gchar cell = art[y * 9 / height][x * 19 / width];

      if (cell != ' ')
        splash->pixels[y * width + x] = dlp_pixel_from_mask (cell == '#'
                ? 7
                : (cell == 'r') + 2 * (cell == 'g') + 4 * (cell == 'b'));
    }
  }
  return splash;
}

/* How much ink, of 256, lies at a pixel. */
static guint
coverage (DlpPattern p, guint x, guint y, guint width, guint height)
{
  switch (p.kind) {
    case DLP_PATTERN_CHECKERS:
      return (x * p.columns / width + y * p.rows / height) % 2 ? 0 : 256;
    case DLP_PATTERN_LINES:
      return (p.columns && x % p.columns == 0) || (p.rows && y % p.rows == 0)
          ? 256
          : 0;
    case DLP_PATTERN_DIAGONALS:
      return (x + y) % p.columns ? 0 : 256;
    case DLP_PATTERN_RAMP_RIGHT:
    case DLP_PATTERN_RGB_RAMPS:
      return x * 257 / width;
    case DLP_PATTERN_RAMP_DOWN:
      return y * 257 / height;
    default:
      return 256;
  }
}

DlpPicture *
dlp_picture_new_pattern (guint width, guint height, DlpPattern pattern,
    DlpPixel ink, DlpPixel paper)
{
  static const guint8 bars[] = { 7, 3, 6, 2, 5, 1, 4, 0 };
  DlpPicture *picture = dlp_picture_new (width, height, paper);

  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++) {
      if (pattern.kind == DLP_PATTERN_RGB_RAMPS)
        ink = dlp_pixel_from_mask (1 << y * 3 / height);
      else if (pattern.kind == DLP_PATTERN_COLOR_BARS)
        ink = dlp_pixel_from_mask (bars[x * 8 / width]);
      picture->pixels[y * width + x] =
          mix (paper, ink, coverage (pattern, x, y, width, height));
    }
  }
  return picture;
}
