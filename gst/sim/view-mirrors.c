/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* view=mirrors: a part of the array under a microscope. Lengths are in
 * pitches. */

#include "gst/sim/scene.h"

#include <math.h>

/* Where the data sheet has no figure: the DLP7000's. */
#define USUAL_FILL_FACTOR 0.92

/* The hole in a mirror's middle. No size is published. */
#define VIA_SIDE 0.1

/* Stray light, so that dark mirrors and the border can be seen. */
#define GLOW 0.012f
#define BORDER_GLOW 0.004f

typedef struct
{
  gint x, y;
  DlpSimLight light;
} Mirror;

static void
light_mirror (const DlpSimScene *scene, Mirror *mirror)
{
  gint border = scene->dmd ? scene->dmd->border : 0;
  gint outside =
      MAX (MAX (-mirror->x, mirror->x + 1 - (gint) scene->layout.width),
          MAX (-mirror->y, mirror->y + 1 - (gint) scene->layout.height));

  for (guint c = 0; c < 3; c++) {
    guint level = 0;

    if (outside > 0) {
      mirror->light[c] = outside <= border ? BORDER_GLOW : 0;
      continue;
    }
    for (guint plane = 0; plane < scene->layout.depth; plane++) {
      level = 2 * level +
          dlp_sim_get_bit (dlp_sim_scene_get_bits (scene, c, plane, mirror->y),
              mirror->x);
    }
    mirror->light[c] = scene->duty[c][level];
  }
  if (outside > 0)
    return;
  dlp_sim_scene_shine (scene, &mirror->light, 1);
  for (guint c = 0; c < 3; c++)
    mirror->light[c] = GLOW + (1 - GLOW) * MAX (mirror->light[c], 0);
}

/* The share of a pixel, @offset from a square's middle along one axis, that
 * lies within that square or, past the gap, within the next. */
static inline gfloat
get_overlap (gfloat offset, gfloat side, gfloat pixel)
{
  gfloat near = fabsf (offset) - pixel / 2, far = near + pixel;
  gfloat own = MIN (far, side / 2) - MAX (near, -side / 2);
  gfloat next = far - (1 - side / 2);

  return (MAX (own, 0) + MAX (next, 0)) / pixel;
}

/* @u and @v run along the mirrors' edges, and are whole at their middles. */
static void
find_mirror (const DlpSimScene *scene, gboolean diamond, gint u, gint v,
    Mirror *mirror)
{
  gint y = diamond ? u - v : v;
  gint x = diamond ? (u + v - (y & 1)) / 2 : u;

  if (x != mirror->x || y != mirror->y) {
    *mirror = (Mirror){ x, y };
    light_mirror (scene, mirror);
  }
}

void
dlp_sim_draw_mirrors (DlpSimScene *scene)
{
  const DlpSimSettings *settings = &scene->settings;
  const GstDlpDmdInfo *dmd = scene->dmd;
  gboolean diamond = dlp_sim_is_diamond (dmd);
  gdouble fill =
      dmd && dmd->fill_factor > 0 ? dmd->fill_factor : USUAL_FILL_FACTOR;
  gfloat side = sqrt (fill + VIA_SIDE * VIA_SIDE), pixel = 1.f / settings->zoom;
  gint column = settings->center_x < 0 ? (gint) scene->layout.width / 2
                                       : settings->center_x;
  gint line = settings->center_y < 0 ? (gint) scene->layout.height / 2
                                     : settings->center_y;
  gint center_u = diamond ? column + (line + 1) / 2 : column;
  gint center_v = diamond ? center_u - line : line;
  Mirror mirror = { G_MININT };
  DlpSimLight *row = scene->light[0];

  /* Pixels line up with the edges of a square grid. */
  gint left = ((gint) scene->width - settings->zoom) / 2;
  gint top = ((gint) scene->height - settings->zoom) / 2;

  dlp_sim_scene_tabulate_duty (scene);
  for (gint y = 0; y < (gint) scene->height; y++) {
    gfloat down = (y - top + 0.5f) * pixel - 0.5f;

    for (gint x = 0; x < (gint) scene->width; x++) {
      gfloat across = (x - left + 0.5f) * pixel - 0.5f;
      gfloat u = diamond ? (across + down) / (gfloat) G_SQRT2 : across;
      gfloat v = diamond ? (across - down) / (gfloat) G_SQRT2 : down;
      gint whole_u = rintf (u), whole_v = rintf (v);

      find_mirror (scene, diamond, center_u + whole_u, center_v + whole_v,
          &mirror);
      u -= whole_u;
      v -= whole_v;
      gfloat cover =
          get_overlap (u, side, pixel) * get_overlap (v, side, pixel) -
          get_overlap (u, VIA_SIDE, pixel) * get_overlap (v, VIA_SIDE, pixel);
      for (guint c = 0; c < 3; c++)
        row[x][c] = cover * mirror.light[c];
    }
    dlp_sim_canvas_put_row (scene->canvas, y, row);
  }
}
