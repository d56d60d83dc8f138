/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* All that a view needs to draw a frame. */

#pragma once

#include "gst/sim/canvas.h"
#include "gst/sim/controller.h"
#include "gst/sim/kernels.h"

typedef struct
{
  /* Fixed by the caps. */
  const GstDlpDmdInfo *dmd; /* may be NULL */
  GstDlpBitplanesInfo layout;
  guint width, height; /* of the output */
  DlpSimCanvas *canvas;
  const DlpSimKernels *kernels;
  GstDlpSequence *sequence; /* NULL if the view needs none */
  GstDlpSlot *slots; /* its slots */
  guint n_slots;
  GstClockTime lit_time[3][GST_DLP_MAX_DEPTH]; /* of each plane in it */
  gboolean mixes; /* the LEDs' colours are not the output's primaries */
  gfloat mix[3][3];
  guint8 *stuck; /* two planes: which mirrors, and their sides */

  /* Set for each frame. */
  DlpSimSettings settings;
  DlpSimDrive drive;
  guint slot; /* for view=subframes */
  GstClockTime unworn; /* time that view=wear has yet to add */

  /* For view=wear: in all, and on the "on" side for each mirror. */
  GstClockTime time_landed;
  gdouble *time_on;

  /* Room to work in. */
  guint8 *planes; /* with the stuck mirrors */
  guint8 *bytes[5];
  guint16 *levels;
  gfloat *counts, *sums; /* for a camera that pans */
  DlpSimLight *light[4];
  gfloat duty[3][1 << GST_DLP_MAX_DEPTH]; /* of each level of each LED */
  guint16 codes[3][1 << GST_DLP_MAX_DEPTH]; /* those in the output's format */
} DlpSimScene;

/* Gives the light of each mirror in row @y. */
typedef void (*DlpSimRowFunc) (DlpSimScene *scene, guint y, DlpSimLight *row);

/* @ideal asks for ideal timing, whatever the DMD. */
DlpSimScene *dlp_sim_scene_new (const DlpSimSettings *settings,
    const GstDlpDmdInfo *dmd, const GstDlpBitplanesInfo *layout, gboolean ideal,
    const GstVideoInfo *output, GError **error);
void dlp_sim_scene_free (DlpSimScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpSimScene, dlp_sim_scene_free)

gboolean dlp_sim_scene_draw (DlpSimScene *scene, GstBuffer *output);

GstStructure *dlp_sim_wear_describe (const DlpSimScene *scene);
void dlp_sim_wear_forget (DlpSimScene *scene);

/* Takes over the wear of @old, if that has the same mirrors. */
void dlp_sim_wear_inherit (DlpSimScene *scene, DlpSimScene *old);

/* For the views. */

static inline guint
dlp_sim_get_bit (const guint8 *bits, guint x)
{
  return bits[x / 8] >> (7 - x % 8) & 1;
}

/* Fills in the duty of each level over a whole frame, with any losses. */
void dlp_sim_scene_tabulate_duty (DlpSimScene *scene);

/* The row of a plane; with one channel, every LED has the same. */
const guint8 *dlp_sim_scene_get_bits (const DlpSimScene *scene, guint led,
    guint plane, guint y);

/* Valid until the next call. */
const guint16 *dlp_sim_scene_get_levels (DlpSimScene *scene, guint led,
    guint y);

/* Turns each LED's duty into the light on the screen. */
void dlp_sim_scene_shine (const DlpSimScene *scene, DlpSimLight *row,
    guint width);

/* Draws the whole array, each mirror where the grid puts it. */
void dlp_sim_scene_draw_array (DlpSimScene *scene, DlpSimRowFunc get_row);

void dlp_sim_draw_eye (DlpSimScene *scene);
void dlp_sim_draw_mirrors (DlpSimScene *scene);
void dlp_sim_draw_planes (DlpSimScene *scene);
void dlp_sim_draw_subframes (DlpSimScene *scene);
void dlp_sim_draw_camera (DlpSimScene *scene);
void dlp_sim_draw_wear (DlpSimScene *scene);
