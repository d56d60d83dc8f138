/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The mirrors and planes views, and the flaws that can be added. */

#include "tests/check/sim/rig.h"

#include <math.h>

/* Brighter than the glow that makes dark mirrors visible. */
#define LIT 0.02

typedef struct
{
  gdouble area, x, y; /* weighted by light */
  gint left, right, top, bottom;
} Spot;

static Spot
find_spot (const Rig *rig, guint channel)
{
  Spot spot = { .left = G_MAXINT, .top = G_MAXINT };

  for (gint y = 0; y < rig->picture.info.height; y++) {
    for (gint x = 0; x < rig->picture.info.width; x++) {
      gdouble light = rig_sample (rig, channel, x, y);

      if (light > LIT)
        spot = (Spot){ spot.area + light, spot.x + light * (x + 0.5),
          spot.y + light * (y + 0.5), MIN (spot.left, x),
          MAX (spot.right, x + 1), MIN (spot.top, y), y + 1 };
    }
  }
  spot.x /= spot.area;
  spot.y /= spot.area;
  return spot;
}

/* A red mirror, a green one to its right, and a blue one in the next row. */
static guint
level_three (guint channel, guint x, guint y)
{
  return x == 100u + (channel == 1) && y == 50u + (channel == 2);
}

GST_START_TEST (test_mirrors_have_pitch_gaps_and_via)
{
  gboolean diamond = __i__;
  g_autoptr (Rig) rig = rig_new_linear (diamond ? "view=mirrors dmd=dlp3000"
                                                : "view=mirrors dmd=dlp7000",
      "width=260,height=180");
  gdouble column = diamond ? 50 * G_SQRT2 : 50;

  g_object_set (rig->sim, "center-x", 100, "center-y", 50, "zoom", 50, NULL);
  rig_set_input (rig, 3, 1, diamond ? 608 : 1024, diamond ? 684 : 768, 60);
  rig_show (rig, level_three);

  const gdouble places[3][2] = { { 0, 0 }, { column, 0 },
    { diamond ? column / 2 : 0, diamond ? column / 2 : column } };
  for (guint c = 0; c < 3; c++) {
    Spot spot = find_spot (rig, c);

    assert_near (spot.x - 130, places[c][0], 0.1);
    assert_near (spot.y - 90, places[c][1], 0.1);
    /* The DLP7000's fill factor. */
    assert_near (spot.area / (50 * 50), 0.92, 0.003);
    /* That, with the via, leaves a gap of 3.5 % of the pitch. */
    assert_near (spot.right - spot.left, 0.965 * column, 2);
    assert_near (spot.bottom - spot.top, 0.965 * column, 2);
  }
  assert_near (rig_sample (rig, 0, 130, 90), 0, 0);
  assert_near (rig_sample (rig, 0, 136, 90), 1, 1e-4);
  /* Only a square reaches into this corner. */
  assert_near (rig_sample (rig, 0, 108, 68), !diamond, LIT);
}
GST_END_TEST;

GST_START_TEST (test_border_is_ten_dark_mirrors)
{
  g_autoptr (Rig) rig = rig_new_linear ("view=mirrors dmd=dlp7000 zoom=10",
      "width=250,height=250");

  rig_set_input (rig, 1, 1, 1024, 768, 60);
  for (gint last = 0; last < 2; last++) {
    g_object_set (rig->sim, "center-x", 1023 * last, "center-y", 767 * last,
        NULL);
    rig_show (rig, level_white);
    for (gint i = 0; i < 25 * 25; i++) {
      gint x = i % 25, y = i / 25;
      gint outside = last ? MAX (x, y) - 12 : 12 - MIN (x, y);
      gdouble light = rig_sample (rig, 1, 10 * x + 2, 10 * y + 2);

      assert_near ((light > 0) + (light > LIT),
          (outside <= 10) + (outside <= 0), 0);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_stuck_mirrors_never_move)
{
  g_autoptr (Rig) rig = rig_new_linear ("stuck-mirrors=10", "");

  rig_set_input (rig, 3, 4, 13, 7, 60);
  rig_show (rig, level_white);
  assert_near (find_spot (rig, 0).area, 13 * 7 - 5, 0);
  rig_show (rig, level_black);
  Spot on = find_spot (rig, 2);
  assert_near (on.area, 5, 0);

  /* They belong to the array, so a flip leaves them where they are. */
  g_object_set (rig->sim, "video-direction", GST_VIDEO_ORIENTATION_180, NULL);
  rig_show (rig, level_black);
  assert_near (find_spot (rig, 2).x, on.x, 0);
  assert_near (find_spot (rig, 2).y, on.y, 0);
}
GST_END_TEST;

static guint lone_channel, lone_level;

static guint
level_lone_plane (guint channel, guint x, guint y)
{
  return channel == lone_channel && x < 30 ? lone_level : 0;
}

/* Finds what is brighter than a label. */
static Spot
find_tile (const Rig *rig, guint channel)
{
  Spot spot = { .left = G_MAXINT, .top = G_MAXINT };

  for (gint i = 0; i < 240 * 160; i++) {
    if (rig_sample (rig, channel, i % 240, i / 240) > 0.9)
      spot = (Spot){ .left = MIN (spot.left, i % 240),
        .right = MAX (spot.right, i % 240 + 1),
        .top = MIN (spot.top, i / 240),
        .bottom = i / 240 + 1 };
  }
  return spot;
}

/* A hash of the ink above a tile. */
static guint
read_label (const Rig *rig, const Spot *tile)
{
  guint hash = 0;

  for (gint i = 0; i < 18 * 11; i++)
    hash = hash * 31 +
        (rig_sample (rig, 0, tile->left + i % 18, tile->top - 1 - i / 18) >
            0.5);
  return hash;
}

GST_START_TEST (test_each_plane_has_its_own_labelled_tile)
{
  g_autoptr (Rig) rig = rig_new_linear ("view=planes", "width=240,height=160");
  Spot before = { 0 };
  guint labels[12];

  rig_set_input (rig, 3, 4, 60, 30, 60);
  for (guint i = 0; i < 12; i++) {
    lone_channel = i / 4;
    lone_level = 8 >> i % 4;
    rig_show (rig, level_lone_plane);

    /* The left half of the frame is square. */
    Spot tile = find_tile (rig, lone_channel);
    assert_near (tile.right - tile.left, 27, 1);
    assert_near (tile.bottom - tile.top, 27, 1);
    fail_unless (i % 4 ? tile.top == before.top && tile.left > before.left + 54
                       : tile.top > before.bottom);
    labels[i] = read_label (rig, &tile);
    for (guint other = 0; other < i; other++)
      fail_if (labels[other] == labels[i]);
    before = tile;
  }
}
GST_END_TEST;

GST_START_TEST (test_contrast_lifts_black)
{
  g_autoptr (Rig) rig = rig_new_linear ("contrast=50", "");

  rig_set_input (rig, 3, 3, 40, 1, 60);
  rig_show (rig, level_noise);
  for (guint x = 0; x < 40; x++)
    assert_near (rig_sample (rig, 1, x, 0),
        0.02 + 0.98 * rig_duty (rig, level_noise, 1, x, 0), 1e-4);
}
GST_END_TEST;

static guint
level_ramp (guint channel, guint x, guint y)
{
  return x;
}

/* In a frame of 1 ms, levels 1 and 2 turn on once, and level 3 stays on. */
GST_START_TEST (test_switching_loses_light)
{
  static const gdouble light[] = { 0, 1 / 3. - 0.004, 2 / 3. - 0.004, 1 };
  g_autoptr (Rig) rig =
      rig_new_linear (__i__ ? "crossover-time=4000 dmd=dlp7000"
                            : "crossover-time=4000",
          "");

  rig_set_input (rig, 1, 2, __i__ ? 1024 : 4, __i__ ? 768 : 1, 1000);
  rig_show (rig, level_ramp);
  for (guint x = 0; x < 4; x++)
    assert_near (rig_sample (rig, 0, x, 0), light[x], 1e-4);
}
GST_END_TEST;

GST_START_TEST (test_led_primaries_mix)
{
  /* ITU-R BT.2407's matrix from BT.2020 to BT.709. */
  static const gdouble matrix[3][3] = { { 1.6605, -0.5876, -0.0728 },
    { -0.1246, 1.1329, -0.0083 }, { -0.0182, -0.1006, 1.1187 } };
  g_autoptr (Rig) rig =
      rig_new_linear ("led-primaries=\"<0.708,0.292,0.170,0.797,0.131,0.046>\"",
          "");

  rig_set_input (rig, 3, 8, 99, 1, 60);
  rig_show (rig, level_noise);
  for (guint i = 0; i < 3 * 99; i++) {
    gdouble light = 0;

    for (guint led = 0; led < 3; led++)
      light += matrix[i % 3][led] * rig_duty (rig, level_noise, led, i / 3, 0);
    assert_near (rig_sample (rig, i % 3, i / 3, 0), CLAMP (light, 0, 1), 5e-4);
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_views, {
  tcase_add_loop_test (tests, test_mirrors_have_pitch_gaps_and_via, 0, 2);
  ADD_TEST (test_border_is_ten_dark_mirrors);
  ADD_TEST (test_stuck_mirrors_never_move);
  ADD_TEST (test_each_plane_has_its_own_labelled_tile);
  ADD_TEST (test_contrast_lifts_black);
  tcase_add_loop_test (tests, test_switching_loses_light, 0, 2);
  ADD_TEST (test_led_primaries_mix);
})
