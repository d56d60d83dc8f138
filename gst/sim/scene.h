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

  /* Set for each frame. */
  DlpSimSettings settings;
  DlpSimDrive drive;

  /* Rows to work in. */
  guint8 *bytes[5];
  guint16 *levels;
  DlpSimLight *light[4];
  gfloat duty[3][1 << GST_DLP_MAX_DEPTH]; /* of each level of each LED */
} DlpSimScene;

/* Gives the light of each mirror in row @y. */
typedef void (*DlpSimRowFunc) (DlpSimScene *scene, guint y, DlpSimLight *row);

DlpSimScene *dlp_sim_scene_new (const DlpSimSettings *settings,
    const GstDlpDmdInfo *dmd, const GstDlpBitplanesInfo *layout,
    const GstVideoInfo *output);
void dlp_sim_scene_free (DlpSimScene *scene);

gboolean dlp_sim_scene_draw (DlpSimScene *scene, GstBuffer *output);

/* For the views. */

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
