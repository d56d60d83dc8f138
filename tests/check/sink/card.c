/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/sink/card.h"

/* Each letter's index has red in bit 2, green in bit 1 and blue in bit 0. */
static const gchar letters[] = "KBGCRMYW";

static guint32
colour_of (gchar letter)
{
  guint index = strchr (letters, letter) - letters;

  return (index >> 2) * 0xff0000 + (index >> 1 & 1) * 0xff00 +
      (index & 1) * 0xff;
}

void
card_push (Projector *projector, const gchar *quarters, const gchar *more)
{
  g_autoptr (GstCaps) caps =
      projector_get_caps (projector, more ? more : "framerate=60/1");
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  guint32 *pixels = g_malloc (info.size);
  const guint32 colours[] = { colour_of (quarters[0]), colour_of (quarters[1]),
    colour_of (quarters[2]), colour_of (quarters[3]) };
  for (gint y = 0; y < info.height; y++) {
    for (gint x = 0; x < info.width; x++)
      pixels[y * info.width + x] = GUINT32_TO_LE (
          colours[2 * (2 * y >= info.height) + (2 * x >= info.width)]);
  }
  projector_push (projector, caps, gst_buffer_new_wrapped (pixels, info.size));
}

static void
check_quarters (Projector *projector, GstBuffer *picture, const gchar *expected)
{
  const GstDlpDmdInfo *dmd =
      dlp_board_get_dmd (dlp_device_get_board (projector->device));
  gchar seen[] = "????";

  for (guint quarter = 0; quarter < 4; quarter++) {
    guint x = dmd->width * (1 + quarter % 2 * 2) / 4 + 3;
    guint y = dmd->height * (1 + quarter / 2 * 2) / 4 + 3;
    guint32 pixel = 0;

    gst_buffer_extract (picture, 4 * (y * dmd->width + x), &pixel, 4);
    for (const gchar *letter = letters; *letter; letter++) {
      if (colour_of (*letter) == (GUINT32_FROM_LE (pixel) & 0xffffff))
        seen[quarter] = *letter;
    }
  }
  assert_equals_string (seen, expected);
}

void
card_expect (Projector *projector, const gchar *quarters)
{
  g_autoptr (GstSample) picture = projector_pull (projector);

  check_quarters (projector, gst_sample_get_buffer (picture), quarters);
}

void
card_expect_on_model (Projector *projector, const gchar *quarters)
{
  g_autoptr (GPtrArray) pictures = dlp_device_look (projector->device);

  check_quarters (projector, pictures->pdata[0], quarters);
}

void
card_start (Projector *projector, const gchar *expected)
{
  fail_unless (projector_start (projector));
  card_push (projector, CARD, NULL);
  card_expect (projector, expected);
}
