/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include "ext/models/dlpc900.h"
#include "ext/models/modelclass.h"

G_BEGIN_DECLS

#define MAX_ENTRIES 400
#define MAX_MESSAGE 512
#define ERROR_TEXT_SIZE 128
#define FIRMWARE(major, minor, patch) ((major) << 24 | (minor) << 16 | (patch))
/* Two minutes of mirrors at 50/50, and then the time that parking takes. */
#define STANDBY_TIME (120 * G_TIME_SPAN_SECOND)
#define STANDBY_END (123 * G_TIME_SPAN_SECOND)

enum
{
  MODE_VIDEO,
  MODE_FLASH,
  MODE_VIDEO_PATTERN,
  MODE_ON_THE_FLY,
};

enum
{
  SOURCE_PORT,
  SOURCE_PATTERN,
  SOURCE_FLASH,
  SOURCE_CURTAIN,
};

typedef enum
{
  SEQUENCE_STOPPED,
  SEQUENCE_PAUSED,
  SEQUENCE_RUNNING,
} Sequence;

typedef enum
{
  ERROR_NONE,
  ERROR_UNKNOWN_COMMAND = 3,
  ERROR_NOT_ALLOWED = 5,
  ERROR_PARAMETER = 6,
  ERROR_BIT_POSITION = 10,
  ERROR_SIGNAL_DELAY = 13,
  ERROR_EXPOSURE = 14,
  ERROR_PATTERN_NUMBER = 15,
  ERROR_PATTERN = 16,
} ErrorCode;

#define STATUS_FORCED_SWAP (1 << 3)
#define STATUS_ABORTED (1 << 6)
#define STATUS_SEQUENCER_ERROR (1 << 7)

/* The data of each command, as last written. */
typedef struct
{
  guint8 mode, power, idle, park, standby_delay;
  guint8 receiver, source, format, port, swap, crop[16];
  guint8 flip_x, flip_y, curtain[6], pattern, pattern_colors[12], gamma[2];
  guint8 leds, polarity, currents[3];
  guint8 sequence, invert, entry[12], lut[6];
  guint8 trigger_out_1[5], trigger_out_2[5], trigger_in[3], upload[6];
} Settings;

typedef struct
{
  Sequence sequence;
  DlpDlpc900ModelEntry sent[MAX_ENTRIES]; /* a depth of 0 was never sent */
  DlpDlpc900ModelEntry entries[MAX_ENTRIES];
  gboolean stale, inverted;
  guint next, shown_from, n_shown;
  guint64 left; /* patterns */
  guint8 status;
  gboolean overruns;
} Sequencer;

typedef struct
{
  DlpModel model;
  DlpDlpc900ModelState state;
  guint32 firmware;
  guint8 dmd_id, faults;
  gint64 lock_time;
  guint16 failing_command;
  guint8 failing_code;

  guint8 message[MAX_MESSAGE];
  gsize received;
  GByteArray *replies; /* whole reports, as the host's kernel queues them */
  gint64 replied_at;
  guint8 error;
  gchar error_text[ERROR_TEXT_SIZE];

  Settings settings;
  Sequencer sequencer;
  guint shown_pattern;
  gint64 mode_at, receiver_at, idle_at, standby_at;
  gboolean port_changed; /* since the receiver came on */
  gboolean wrong_input, wrong_size, wrong_port;
} Dlpc900;

extern const Settings dlp_dlpc900_boot_settings;
extern const guint16 dlp_dlpc900_min_exposures[8];

/* Warns, notes the text for the host to read, and returns @code. */
ErrorCode dlp_dlpc900_refuse (Dlpc900 *self, ErrorCode code,
    const gchar *format, ...) G_GNUC_PRINTF (3, 4);

/* FALSE while the change to video pattern mode is under way. */
gboolean dlp_dlpc900_mode_is_settled (Dlpc900 *self);
gboolean dlp_dlpc900_is_locked (Dlpc900 *self);

ErrorCode dlp_dlpc900_write (Dlpc900 *self, guint16 code, const guint8 *data,
    gsize size);
ErrorCode dlp_dlpc900_read_setting (Dlpc900 *self, guint16 code, guint8 *data,
    gsize *size);

/* The sequencer's commands. */
ErrorCode dlp_dlpc900_define_entry (Dlpc900 *self, const guint8 *data);
ErrorCode dlp_dlpc900_configure_lut (Dlpc900 *self, const guint8 *data);
ErrorCode dlp_dlpc900_control_sequence (Dlpc900 *self, const guint8 *data);
/* Stops it and forgets the LUT's configuration, warning if it had to stop. */
void dlp_dlpc900_interrupt_sequence (Dlpc900 *self, const gchar *what);
void dlp_dlpc900_sequence_frame (Dlpc900 *self);

void dlp_dlpc900_frame (DlpModel *model);
void dlp_dlpc900_look (DlpModel *model, DlpModelPictureFunc func,
    gpointer user_data);

G_END_DECLS
