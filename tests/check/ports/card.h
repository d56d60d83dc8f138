/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A mock DRM device beneath the real libdrm, for what no QEMU display has. It
 * takes the place of ioctl() and mmap() on one path. */

#pragma once

#include <glib.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define CARD_N_CRTCS 2
#define CARD_GAMMA_SIZE 4

/* Ids count up from these. Connector N has encoder N, and CRTC N has plane N.
 */
enum
{
  CARD_CONNECTOR = 10,
  CARD_ENCODER = 20,
  CARD_CRTC = 30,
  CARD_PLANE = 40,
  CARD_PROPERTY = 100,
  CARD_BLOB = 200,
  CARD_FRAMEBUFFER = 300,
};

typedef struct
{
  guint32 type; /* 0 ends the list */
  guint32 possible_crtcs, crtc;
  gboolean unplugged;
} CardConnector;

typedef struct
{
  guint32 object; /* 0 ends the list */
  const gchar *name;
  guint64 value;
  const gchar *choices[4]; /* of an enumeration, by value */
  gboolean is_blob, is_stuck;
} CardProperty;

typedef struct
{
  const gchar *driver;
  CardConnector connectors[5];
  CardProperty properties[12];
  drmModeModeInfo modes[8]; /* of each connector; a clock of 0 ends the list */
  guint32 formats[4]; /* of each plane */
  struct
  {
    guint32 framebuffer;
    drmModeModeInfo mode;
    guint16 gamma[3][CARD_GAMMA_SIZE];
  } crtcs[CARD_N_CRTCS];
  GBytes *blobs[4]; /* as in the kernel, one goes when it is displaced */

  guint most_buffers, n_buffers; /* a limit of 0 is none */
  guint32 fourcc; /* of the last framebuffer */
  guint32 vblank;
  guint flips;
  gboolean is_frozen; /* flips wait for card_refresh() */
} Card;

extern Card card;

/* Makes the device's node, and returns its path. Fill in @card first. */
const gchar *card_plug (void);
void card_unplug (void);

/* Completes the flip that is waiting. */
void card_refresh (void);

/* A row of what a CRTC scans out. Rows are padded. */
const guint8 *card_get_row (guint crtc, guint y);
