/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A DLPC410 behind an FPGA that plays a stream of timed operations. */

#include "ext/controllers/dlpc410/writer.h"

#include <gst/dlp/dlp-enumtypes.h>

#define FLOAT_TIME GST_MSECOND

typedef enum
{
  LIGHT_RGB,
  LIGHT_MONO,
  LIGHT_STEADY,
} Light;

/* What the records so far leave on the mirrors. */
typedef enum
{
  SCREEN_OTHER,
  SCREEN_DARK,
  SCREEN_FRAMES, /* the plan's, so that the next may follow at once */
} Screen;

typedef struct
{
  DlpController parent;
  Dlpc410Writer writer;
  Screen screen;
  gboolean has_played;

  GstDlpBitplanesInfo info;
  GArray *records; /* of a frame; NULL if patterns stay up until the next */
  guint n_opening;
  GstClockTime period;

  Dlpc410Frames frames;
  gboolean showing; /* show() has begun a frame, and not yet returned TRUE */
  Dlpc410Picture picture;
  guint64 next, end; /* in the records, counting on through repeats */
} Stream;

DLP_DEFINE_ENUM (GstDlpSinkLight, light,
    { LIGHT_RGB, "Red, green and blue, which the FPGA switches", "rgb" },
    { LIGHT_MONO, "One colour, which the FPGA switches", "mono" },
    { LIGHT_STEADY, "One colour, always on", "steady" })

/* clang-format off */
static const DlpKey keys[] = {
  { "stream.device", DLP_KEY_PATH, "/dev/dlpc410", .property = "device",
    .blurb = "The stream's character device, FIFO or file" },
  { "stream.lead", DLP_KEY_INT, "100", 1, 2000, .property = "stream-lead",
    .blurb = "How far a stream is written ahead of time, in milliseconds" },
  { "stream.timeout", DLP_KEY_INT, "5000", 1, 3600000,
    .property = "stream-timeout",
    .blurb = "The longest wait for a stream's reader, in milliseconds" },
  { "plan.light", DLP_KEY_ENUM, "rgb", .enum_type = light_get_type,
    .property = "light", .blurb = "The light source of a DLPC410 stream" },
  { "plan.reset-mode", DLP_KEY_ENUM, "quad",
    .enum_type = gst_dlp_reset_mode_get_type, .property = "reset-mode",
    .blurb = "How many blocks of mirrors one reset moves" },
  { "plan.share-red", DLP_KEY_DOUBLE, "1", 0, 1000, .property = "share-red",
    .blurb = "Red's part of the frame, relative to the other two" },
  { "plan.share-green", DLP_KEY_DOUBLE, "1", 0, 1000, .property = "share-green",
    .blurb = "Green's part of the frame, relative to the other two" },
  { "plan.share-blue", DLP_KEY_DOUBLE, "1", 0, 1000, .property = "share-blue",
    .blurb = "Blue's part of the frame, relative to the other two" },
  { NULL },
};
/* clang-format on */

static Light
get_light (const DlpSettings *settings)
{
  return dlp_settings_get_int (settings, "plan.light");
}

static GstDlpControlFlags
get_supported (const DlpSettings *settings)
{
  return GST_DLP_CONTROL_PARKED | GST_DLP_CONTROL_CURTAIN |
      DLPC410_HOST_CONTROLS |
      (get_light (settings) == LIGHT_STEADY ? 0 : GST_DLP_CONTROL_LED_ENABLE);
}

static gboolean
open_stream (DlpController *controller, GError **error)
{
  Stream *self = (Stream *) controller;

  if (dlp_settings_get_int (controller->settings, "plan.reset-mode") ==
      GST_DLP_RESET_MODE_QUAD)
    self->writer.flags = DLPC410_QUAD;
  return dlpc410_writer_open (&self->writer, controller, error);
}

static void
add (Stream *self, Dlpc410Record record)
{
  dlpc410_writer_add (&self->writer, record, NULL);
}

static guint
cycles_in (Stream *self, GstClockTime time)
{
  return (time - 1) / self->parent.dmd->row_time + 1;
}

static guint
settling (Stream *self)
{
  return cycles_in (self,
      self->parent.dmd->reset_time + self->parent.dmd->settle_time);
}

static void
add_from_plan (Stream *self, guint64 index, const Dlpc410Picture *picture)
{
  Dlpc410Record record =
      g_array_index (self->records, Dlpc410Record, index % self->records->len);

  record.leds &= self->parent.controls.led_enable;
  if (!picture->frame) {
    /* This is the end of a frame, and need not outlast its reset. */
    record.flags &= ~DLPC410_START;
    if (index + 1 == self->n_opening && !(record.flags & DLPC410_LOAD))
      record.cycles = 1;
  }
  dlpc410_writer_add (&self->writer, record, picture);
}

/* The last slot lasts until the next frame's first sweep, so give it one. */
static void
add_ending (Stream *self)
{
  const Dlpc410Picture black = { self->parent.dmd };

  if (self->screen != SCREEN_FRAMES || self->showing)
    return;
  for (guint i = 0; i < self->n_opening; i++)
    add_from_plan (self, i, &black);
  add (self, (Dlpc410Record){ settling (self), DLPC410_HOLD });
  self->screen = SCREEN_OTHER;
}

static gboolean
end_frames (Stream *self, GCancellable *cancellable, GError **error)
{
  if (!dlpc410_writer_wait (&self->writer, self->writer.lead, cancellable,
          error))
    return FALSE;
  add_ending (self);
  return dlpc410_writer_send (&self->writer, cancellable, error);
}

/* Gives up what is left of the frame. A file has no hurry, and is kept exact.
 */
static void
interrupt (Stream *self)
{
  dlpc410_writer_drop (&self->writer);
  if (self->writer.port->is_file)
    add_ending (self);
  self->screen = SCREEN_OTHER;
  self->next = self->end;
}

/* Adds a picture that stays up. These records are safe after any others. */
static gboolean
add_still (Stream *self, const DlpControlState *controls, GstBuffer *frame,
    GError **error)
{
  const GstDlpDmdInfo *dmd = self->parent.dmd;
  guint leds = controls->led_enable;
  Dlpc410Picture picture = { 0 };

  if (!dlpc410_picture_set (&picture, &self->parent, controls, frame, error))
    return FALSE;
  gboolean lit = picture.frame || picture.fill;
  if (picture.fill)
    leds &= dlp_curtain_leds (controls->curtain);

  add (self,
      (Dlpc410Record){ settling (self),
          DLPC410_START | (self->writer.port->is_file ? 0 : DLPC410_CUT) });
  if (lit)
    dlpc410_writer_add (&self->writer,
        (Dlpc410Record){ dmd->height, DLPC410_LOAD }, &picture);
  for (guint block = 0; !lit && block < dmd->n_blocks; block++)
    add (self,
        (Dlpc410Record){ dmd->clear_cycles, .blk_md = DLPC410_BLK_MD_CLEAR,
            .blk_ad = block });
  add (self,
      (Dlpc410Record){
          controls->parked ? cycles_in (self, FLOAT_TIME) : settling (self),
          .blk_md = DLPC410_BLK_MD_GROUP,
          .blk_ad = controls->parked ? DLPC410_BLK_AD_FLOAT
                                     : DLPC410_BLK_AD_GLOBAL });
  add (self, (Dlpc410Record){ 1, DLPC410_HOLD, lit ? leds : 0 });
  self->screen = lit || controls->parked ? SCREEN_OTHER : SCREEN_DARK;
  dlpc410_picture_clear (&picture);
  return TRUE;
}

static gboolean
draw (Stream *self, const DlpControlState *controls, GstBuffer *frame,
    GError **error)
{
  interrupt (self);
  if (add_still (self, controls, frame, error) &&
      dlpc410_writer_send (&self->writer, NULL, error))
    return TRUE;
  self->screen = SCREEN_OTHER;
  return FALSE;
}

static gboolean
check_controls (Stream *self, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  gboolean plays = self->parent.access == DLP_ACCESS_PLAY;
  const gchar *problem;

  if (wanted->curtain > GST_DLP_CURTAIN_BLACK &&
      wanted->curtain != GST_DLP_CURTAIN_WHITE &&
      get_light (self->parent.settings) != LIGHT_RGB)
    problem = "This light has no colours: set curtain to black or white";
  else if (!plays && self->writer.port->is_file)
    problem = "The stream's device is a file, which has no controls: name the "
              "FPGA's device";
  else if (!plays && changed & GST_DLP_CONTROL_LED_ENABLE &&
      !dlpc410_hides_frames (wanted))
    problem = "On this board led-enable is part of each frame: set it on "
              "dlpsink, or with a curtain";
  else
    return dlpc410_check_access (&self->parent, changed, error);
  g_set_error_literal (error, GST_DLP_CONTROL_ERROR,
      GST_DLP_CONTROL_ERROR_UNSUPPORTED, problem);
  return FALSE;
}

static gboolean
apply (DlpController *controller, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  Stream *self = (Stream *) controller;
  gboolean dims = controller->controls.led_enable & ~wanted->led_enable;

  if (!check_controls (self, wanted, changed, error))
    return FALSE;
  dlpc410_frames_update (&self->frames, NULL, wanted->freeze);
  /* The records to come carry the change, unless they are too far off. */
  if (self->screen == SCREEN_FRAMES && !dlpc410_hides_frames (wanted) &&
      !(dims && (gint64) self->period > self->writer.lead * GST_USECOND))
    return TRUE;
  return draw (self, wanted, self->records ? NULL : self->frames.shown, error);
}

static gboolean
describe (DlpController *controller, GstStructure *status, GError **error)
{
  gst_structure_set (status, "stream-version", G_TYPE_UINT,
      DLPC410_STREAM_VERSION, NULL);
  return TRUE;
}

static GstCaps *
get_caps (DlpController *controller)
{
  GstCaps *caps =
      dlpc410_make_caps (controller->dmd, GST_DLP_BITPLANES_FORMAT_GRAY, 1);

  if (get_light (controller->settings) == LIGHT_RGB) {
    g_auto (GValue) formats = G_VALUE_INIT;

    gst_value_deserialize (g_value_init (&formats, GST_TYPE_LIST),
        "{ RGB, GRAY }");
    gst_caps_set_value (caps, "format", &formats);
  }
  gst_caps_set_simple (caps, "depth", GST_TYPE_INT_RANGE, 1, GST_DLP_MAX_DEPTH,
      NULL);
  return caps;
}

static GstDlpSequence *
make_plan (DlpController *controller, const GstDlpBitplanesInfo *info,
    GstDlpResetMode mode, GError **error)
{
  const DlpSettings *settings = controller->settings;
  const gdouble shares[] = {
    dlp_settings_get_double (settings, "plan.share-red"),
    dlp_settings_get_double (settings, "plan.share-green"),
    dlp_settings_get_double (settings, "plan.share-blue"),
  };
  g_autoptr (GError) refusal = NULL;
  g_autoptr (GstDlpSequence) plan =
      gst_dlp_sequence_new (controller->dmd->dmd, mode, info->format,
          info->depth, shares, info->fps_n, info->fps_d, &refusal);

  if (plan &&
      (get_light (settings) != LIGHT_STEADY ||
          !GST_CLOCK_TIME_IS_VALID (
              gst_dlp_sequence_get_shortest_pulse (plan))))
    return g_steal_pointer (&plan);
  g_set_error_literal (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
      refusal ? refusal->message
              : "This depth and frame rate need pulses of light, but the light "
                "is steady: lower either");
  return NULL;
}

static gboolean
configure (DlpController *controller, GstCaps *caps, GCancellable *cancellable,
    GError **error)
{
  Stream *self = (Stream *) controller;
  GstDlpResetMode mode =
      dlp_settings_get_int (controller->settings, "plan.reset-mode");
  GstDlpBitplanesInfo info;

  if (!gst_dlp_bitplanes_info_from_caps (&info, caps)) {
    g_set_error_literal (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "This board takes bit planes: put dlpformat first");
    return FALSE;
  }
  g_autoptr (GstDlpSequence) plan = make_plan (controller, &info, mode, error);
  if (!plan || !end_frames (self, cancellable, error))
    return FALSE;

  if (info.format != self->info.format || info.depth != self->info.depth)
    dlpc410_frames_clear (&self->frames);
  self->info = info;
  self->period = gst_dlp_sequence_get_duration (plan);
  controller->paced = info.fps_n > 0 || info.size > info.plane_size;
  g_clear_pointer (&self->records, g_array_unref);
  if (controller->paced)
    self->records = dlpc410_records_from_plan (plan, mode, info.depth,
        controller->dmd, &self->n_opening);
  return TRUE;
}

static gboolean
begin_frame (Stream *self, GstBuffer *frame, GError **error)
{
  const DlpControlState *controls = &self->parent.controls;
  guint64 showings = 1;

  self->next = self->end = 0;
  dlpc410_frames_update (&self->frames, frame, controls->freeze);
  self->has_played = TRUE;
  if (dlpc410_hides_frames (controls))
    return TRUE;
  if (!self->records)
    return add_still (self, controls, self->frames.shown, error);

  if ((self->screen == SCREEN_OTHER &&
          !add_still (self, controls, NULL, error)) ||
      !dlpc410_picture_set (&self->picture, &self->parent, controls,
          self->frames.shown, error))
    return FALSE;
  if (self->info.fps_n == 0 && GST_BUFFER_DURATION_IS_VALID (frame))
    showings = gst_util_uint64_scale_round (GST_BUFFER_DURATION (frame), 1,
        self->period);
  self->end = MAX (showings, 1) * self->records->len;
  self->screen = SCREEN_FRAMES;
  return TRUE;
}

/* A control may come in during any wait, and end the frame. */
static gboolean
play (Stream *self, GstBuffer *frame, GCancellable *cancellable, GError **error)
{
  Dlpc410Writer *writer = &self->writer;

  if (self->showing && !dlpc410_writer_send (writer, cancellable, error))
    return FALSE;
  while (!self->showing || self->next < self->end) {
    if (!dlpc410_writer_wait (writer, writer->lead, cancellable, error) ||
        (!self->showing && !begin_frame (self, frame, error)))
      return FALSE;
    self->showing = TRUE;
    while (self->next < self->end && !dlpc410_writer_is_full (writer))
      add_from_plan (self, self->next++, &self->picture);
    if (!dlpc410_writer_send (writer, cancellable, error))
      return FALSE;
  }
  return TRUE;
}

static void
forget_frame (Stream *self)
{
  self->showing = FALSE;
  dlpc410_picture_clear (&self->picture);
}

static gboolean
show (DlpController *controller, GstBuffer *frame, GCancellable *cancellable,
    GError **error)
{
  Stream *self = (Stream *) controller;

  if (!play (self, frame, cancellable, error))
    return FALSE;
  forget_frame (self);
  return TRUE;
}

static void
flush (DlpController *controller)
{
  Stream *self = (Stream *) controller;

  if (self->showing || !self->writer.port->is_file) {
    interrupt (self);
    /* The next frame cuts in, and need not wait for what is queued. */
    self->writer.runs_out = 0;
  }
  forget_frame (self);
}

static gboolean
drain (DlpController *controller, GCancellable *cancellable, GError **error)
{
  Stream *self = (Stream *) controller;

  return end_frames (self, cancellable, error) &&
      dlpc410_writer_wait (&self->writer, 0, cancellable, error);
}

static void
release (DlpController *controller)
{
  dlpc410_frames_release (&((Stream *) controller)->frames);
}

static gboolean
leave (Stream *self, DlpOnStop how, GError **error)
{
  DlpControlState controls = self->parent.controls;
  gboolean is_binary = self->info.size == self->info.plane_size;

  if (how == DLP_ON_STOP_HOLD)
    return self->parent.access != DLP_ACCESS_PLAY ||
        draw (self, &controls, is_binary ? self->frames.shown : NULL, error);

  controls.parked = how != DLP_ON_STOP_BLANK;
  controls.curtain = GST_DLP_CURTAIN_BLACK;
  if (!draw (self, &controls, NULL, error))
    return FALSE;
  if (how == DLP_ON_STOP_POWER_OFF)
    add (self, (Dlpc410Record){ 1, DLPC410_POWER_FLOAT | DLPC410_HOLD });
  return dlpc410_writer_send (&self->writer, NULL, error);
}

static gboolean
stop (DlpController *controller, DlpOnStop how, GError **error)
{
  Stream *self = (Stream *) controller;
  DlpStreamPort *port = self->writer.port;

  /* Without a frame, an older file is worth more than this one. */
  if (port->is_file && !self->has_played)
    return TRUE;
  /* One lost write must not leave the picture up. */
  gboolean done = leave (self, how, error);
  if (!done && !leave (self, how, NULL))
    return FALSE;
  done &= port->finish (port, dlp_first_error (error));
  if (how == DLP_ON_STOP_POWER_OFF && !port->is_file)
    dlp_controller_wait (controller,
        self->writer.lead + DLPC410_POWER_FLOAT_TIME);
  return done;
}

static void
close_stream (DlpController *controller)
{
  Stream *self = (Stream *) controller;

  forget_frame (self);
  dlpc410_frames_clear (&self->frames);
  g_clear_pointer (&self->records, g_array_unref);
  dlpc410_writer_close (&self->writer);
}

const DlpControllerClass dlp_dlpc410_stream_controller = {
  .name = "dlpc410-stream",
  .size = sizeof (Stream),
  .dmds = DLPC410_DMDS,
  .keys = { keys },
  .get_supported = get_supported,
  .open = open_stream,
  .apply = apply,
  .describe = describe,
  .get_caps = get_caps,
  .configure = configure,
  .show = show,
  .flush = flush,
  .drain = drain,
  .release = release,
  .stop = stop,
  .close = close_stream,
};
