/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* One run of gst-dlp-ctl, and what its commands share. */

#pragma once

#include "ext/sink/device.h"
#include "ext/sink/machine.h"

G_BEGIN_DECLS

typedef enum
{
  DLP_EXIT_OK,
  DLP_EXIT_FAILED,
  DLP_EXIT_USAGE,
  DLP_EXIT_MISSING,
  DLP_EXIT_BUSY,
  DLP_EXIT_FORBIDDEN,
  DLP_EXIT_UNSUPPORTED,
} DlpExit;

/* The computer to act on, and where the output goes. */
typedef struct
{
  const DlpMachine *machine;
  DlpPorts *ports;
  GString *out;
  void (*tell) (const gchar *line); /* progress, warnings and errors */
} DlpWorld;

/* @arguments begin with the program's name. */
DlpExit dlp_ctl_run (const DlpWorld *world, const gchar *const *arguments);

typedef struct
{
  const DlpWorld *world;
  gchar *board_name;
  gboolean emulate;
  GHashTable *options; /* the rest, from name to text */
  GStrv operands; /* what follows the command */

  /* A command fills in both forms of its answer. */
  GString *text;
  GstStructure *result;
  DlpExit exit;
  GPtrArray *warnings;
} DlpCtl;

/* Sets an error that exits as DLP_EXIT_USAGE, and returns FALSE. */
gboolean dlp_ctl_refuse (GError **error, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

/* As dlp_board_load(), but any error exits as DLP_EXIT_USAGE. */
DlpBoard *dlp_ctl_load_board (const gchar *name, GHashTable *overrides,
    GError **error);

/* The board that the options name, closed. */
DlpDevice *dlp_ctl_new_device (DlpCtl *ctl, GError **error);

/* The key that an option overrides, or NULL. */
const DlpKey *dlp_find_property (const DlpSettings *settings,
    const gchar *property);

/* The options that only plan has. */
extern const DlpKey dlp_plan_keys[];

gboolean dlp_ctl_boards (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_status (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_set (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_park (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_unpark (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_off (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_doctor (DlpCtl *ctl, GError **error);
gboolean dlp_ctl_plan (DlpCtl *ctl, GError **error);

G_END_DECLS
