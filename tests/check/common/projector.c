/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/projector.h"

#include <glib/gstdio.h>
#include <gst/app/app.h>

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

static void
prepare_device (DlpSinkHook *hook, DlpDevice *device)
{
  Projector *self = (Projector *) hook;

  self->device = device;
  self->model = dlp_device_get_model (device);
  if (self->before_open)
    self->before_open (self);
}

static void
finish_device (DlpSinkHook *hook, DlpDevice *device)
{
  Projector *self = (Projector *) hook;

  if (self->after_close)
    self->after_close (self);
  self->device = NULL;
  self->model = NULL;
}

static GstBusSyncReply
sort_message (GstBus *bus, GstMessage *message, gpointer data)
{
  Projector *self = data;

  switch (GST_MESSAGE_TYPE (message)) {
    case GST_MESSAGE_ERROR:
      g_async_queue_push (self->errors, gst_message_ref (message));
      return GST_BUS_PASS;
    case GST_MESSAGE_WARNING:
      g_async_queue_push (self->warnings, message);
      return GST_BUS_DROP;
    case GST_MESSAGE_ELEMENT:
    case GST_MESSAGE_PROGRESS:
      g_async_queue_push (self->notices, message);
      return GST_BUS_DROP;
    case GST_MESSAGE_EOS:
      return GST_BUS_PASS;
    default:
      gst_message_unref (message);
      return GST_BUS_DROP;
  }
}

Projector *
projector_new (const gchar *upstream, const gchar *properties)
{
  Projector *self = g_new0 (Projector, 1);
  g_autofree gchar *line =
      g_strdup_printf ("%s ! dlpsink name=sink emulate=true sync=false %s",
          upstream ? upstream : "appsrc name=source format=time", properties);
  g_autoptr (GError) error = NULL;

  self->pipeline = gst_object_ref_sink (gst_parse_launch (line, &error));
  fail_if (error, "%s", error ? error->message : "");
  self->source = gst_bin_get_by_name (GST_BIN (self->pipeline), "source");
  self->sink = gst_bin_get_by_name (GST_BIN (self->pipeline), "sink");
  self->control = GST_DLP_CONTROL (self->sink);

  self->preview = gst_element_factory_make ("appsink", NULL);
  g_object_set (self->preview, "wait-on-eos", FALSE, NULL);
  g_object_set (self->sink, "preview-sink", self->preview, NULL);
  gst_object_ref (self->preview);

  self->hook = (DlpSinkHook){ prepare_device, finish_device };
  g_object_set_data (G_OBJECT (self->sink), DLP_SINK_HOOK, &self->hook);
  self->errors = g_async_queue_new_full ((GDestroyNotify) gst_message_unref);
  self->warnings = g_async_queue_new_full ((GDestroyNotify) gst_message_unref);
  self->notices = g_async_queue_new_full ((GDestroyNotify) gst_message_unref);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (self->pipeline), sort_message,
      self, NULL);
  return self;
}

static GError *
pop_complaint (GAsyncQueue *queue, gint64 timeout)
{
  g_autoptr (GstMessage) message = g_async_queue_timeout_pop (queue, timeout);
  GError *error = NULL;

  if (message && GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, NULL);
  else if (message)
    gst_message_parse_warning (message, &error, NULL);
  return error;
}

static void
assert_no_complaint (GAsyncQueue *queue)
{
  g_autoptr (GError) complaint = pop_complaint (queue, 0);

  fail_if (complaint, "unexpected: %s", complaint ? complaint->message : "");
}

void
projector_free (Projector *self)
{
  projector_stop (self);
  assert_no_complaint (self->errors);
  assert_no_complaint (self->warnings);

  gst_bus_set_flushing (GST_ELEMENT_BUS (self->pipeline), TRUE);
  g_async_queue_unref (self->errors);
  g_async_queue_unref (self->warnings);
  g_async_queue_unref (self->notices);
  gst_clear_object (&self->source);
  gst_object_unref (self->sink);
  gst_object_unref (self->preview);
  gst_object_unref (self->pipeline);
  if (self->profile)
    g_remove (self->profile);
  g_free (self->profile);
  g_free (self);
}

void
projector_set_profile (Projector *self, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree gchar *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (!self->profile)
    g_close (g_file_open_tmp ("board-XXXXXX.ini", &self->profile, NULL), NULL);
  fail_unless (g_file_set_contents_full (self->profile, text, -1, 0, 0600,
      NULL));
  g_object_set (self->sink, "board", self->profile, NULL);
}

gboolean
projector_start (Projector *self)
{
  return gst_element_set_state (self->pipeline, GST_STATE_PLAYING) !=
      GST_STATE_CHANGE_FAILURE;
}

void
projector_stop (Projector *self)
{
  /* A flushing bus would hide what goes wrong while stopping. */
  gst_pipeline_set_auto_flush_bus (GST_PIPELINE (self->pipeline), FALSE);
  assert_equals_int (gst_element_set_state (self->pipeline, GST_STATE_NULL),
      GST_STATE_CHANGE_SUCCESS);
  gst_bus_set_flushing (GST_ELEMENT_BUS (self->pipeline), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (self->pipeline), FALSE);
}

GstCaps *
projector_get_caps (Projector *self, const gchar *more)
{
  g_autoptr (GstCaps) offered =
      gst_pad_query_caps (GST_BASE_SINK_PAD (self->sink), NULL);
  g_autofree gchar *text = g_strdup_printf ("%s, %s",
      gst_structure_get_name (gst_caps_get_structure (offered, 0)), more);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (text);
  GstCaps *caps =
      gst_caps_intersect_full (offered, wanted, GST_CAPS_INTERSECT_FIRST);

  fail_if (gst_caps_is_empty (caps), "the sink does not take %s", text);
  return gst_caps_fixate (caps);
}

void
projector_push (Projector *self, const GstCaps *caps, GstBuffer *frame)
{
  if (caps)
    gst_app_src_set_caps (GST_APP_SRC (self->source), caps);
  gst_app_src_push_buffer (GST_APP_SRC (self->source), frame);
}

void
projector_end (Projector *self)
{
  if (self->source && GST_IS_APP_SRC (self->source))
    gst_app_src_end_of_stream (GST_APP_SRC (self->source));

  g_autoptr (GstMessage) end =
      gst_bus_timed_pop (GST_ELEMENT_BUS (self->pipeline),
          PATIENCE * GST_USECOND);
  assert_no_complaint (self->errors);
  fail_unless (end != NULL, "the stream did not end");
}

GstSample *
projector_pull (Projector *self)
{
  gint64 deadline = g_get_monotonic_time () + PATIENCE;
  GstSample *picture = NULL;

  while (!picture && g_get_monotonic_time () < deadline) {
    picture = gst_app_sink_try_pull_sample (GST_APP_SINK (self->preview),
        50 * GST_MSECOND);
    if (!picture)
      assert_no_complaint (self->errors);
  }
  fail_unless (picture != NULL, "no picture came");
  return picture;
}

gboolean
projector_has_picture (Projector *self)
{
  g_autoptr (GstSample) picture =
      gst_app_sink_try_pull_sample (GST_APP_SINK (self->preview), 0);

  return picture != NULL;
}

static GError *
take_complaint (GAsyncQueue *queue, const gchar *part)
{
  GError *complaint = pop_complaint (queue, PATIENCE);

  fail_unless (complaint != NULL, "no message came with \"%s\"", part);
  assert_contains (complaint->message, part);
  return complaint;
}

GError *
projector_take_error (Projector *self, const gchar *part)
{
  return take_complaint (self->errors, part);
}

void
projector_expect_error (Projector *self, const gchar *part)
{
  g_error_free (take_complaint (self->errors, part));

  /* A source adds its own report when the sink stops its stream. */
  gst_element_set_state (self->pipeline, GST_STATE_NULL);
  for (gint n = g_async_queue_length (self->errors); n > 0; n--) {
    g_autoptr (GstMessage) message = g_async_queue_pop (self->errors);

    if (GST_MESSAGE_SRC (message) != GST_OBJECT_CAST (self->source))
      g_async_queue_push (self->errors, g_steal_pointer (&message));
  }
  assert_no_complaint (self->errors);
}

void
projector_expect_warning (Projector *self, const gchar *part)
{
  g_error_free (take_complaint (self->warnings, part));
}

GstStructure *
projector_take_notice (Projector *self, const gchar *name)
{
  for (;;) {
    g_autoptr (GstMessage) message =
        g_async_queue_timeout_pop (self->notices, PATIENCE);

    fail_unless (message != NULL, "no %s message came", name);
    if (gst_message_has_name (message, name))
      return gst_structure_copy (gst_message_get_structure (message));
  }
}

guint64
projector_get_count (Projector *self, const gchar *counter)
{
  g_autoptr (GstStructure) stats = NULL;
  guint64 count = 0;

  g_object_get (self->sink, "stats", &stats, NULL);
  gst_structure_get_uint64 (stats, counter, &count);
  return count;
}

guint32
picture_get_pixel (GstSample *picture, guint x, guint y)
{
  GstVideoInfo info;
  guint8 bgrx[4];

  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (picture)));
  assert_equals_int (gst_buffer_extract (gst_sample_get_buffer (picture),
                         y * info.stride[0] + x * 4, bgrx, 4),
      4);
  return GST_READ_UINT32_LE (bgrx) & 0xffffff;
}
