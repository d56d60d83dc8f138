/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/slowmotion.h"

void
dlp_sim_slow_motion_reset (DlpSimSlowMotion *slow)
{
  gst_segment_init (&slow->segment, GST_FORMAT_TIME);
}

void
dlp_sim_slow_motion_set_rate (DlpSimSlowMotion *slow,
    const GstDlpSequence *sequence, const GstVideoInfo *output)
{
  slow->step =
      gst_util_uint64_scale_ceil (GST_SECOND, output->fps_d, output->fps_n);
  slow->speed = (gdouble) gst_dlp_sequence_get_duration (sequence) /
      slow->step / gst_dlp_sequence_get_n_slots (sequence);
}

GstEvent *
dlp_sim_slow_motion_map_segment (DlpSimSlowMotion *slow, GstEvent *event)
{
  g_autoptr (GstEvent) original = event;
  GstSegment *output = &slow->segment;
  GstClockTime played =
      gst_segment_to_running_time (output, GST_FORMAT_TIME, output->position);
  const GstSegment *input;

  gst_event_parse_segment (original, &input);
  dlp_sim_slow_motion_reset (slow);
  output->base = played;
  output->rate = ABS (input->rate);
  if (slow->speed > 0)
    output->applied_rate = slow->speed;
  if (input->format == GST_FORMAT_TIME)
    output->time = input->time;

  event = gst_event_new_segment (output);
  gst_event_set_seqnum (event, gst_event_get_seqnum (original));
  return event;
}

void
dlp_sim_slow_motion_stamp (DlpSimSlowMotion *slow, GstBuffer *buffer)
{
  GST_BUFFER_PTS (buffer) = slow->segment.position;
  GST_BUFFER_DTS (buffer) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION (buffer) = slow->step;
  GST_BUFFER_OFFSET (buffer) = GST_BUFFER_OFFSET_NONE;
  GST_BUFFER_OFFSET_END (buffer) = GST_BUFFER_OFFSET_NONE;
  slow->segment.position += GST_BUFFER_DURATION (buffer);
}
