/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Long runs, over which memory, descriptors and threads must stay flat. */

#include "tests/check/common/projector.h"

#include <malloc.h>

#define CYCLES 1000
#define FRAMES 100000

typedef struct
{
  gssize memory;
  guint descriptors, threads;
} Usage;

static guint
count_entries (const gchar *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  guint count = 0;

  while (g_dir_read_name (folder))
    count++;
  return count;
}

static Usage
measure (void)
{
  struct mallinfo2 heap = mallinfo2 ();

  return (Usage){ heap.uordblks + heap.hblkhd, count_entries ("/proc/self/fd"),
    count_entries ("/proc/self/task") };
}

/* The smallest block is 32 bytes, so a leak in each round would show. */
static void
assert_flat (Usage before, Usage after, guint rounds)
{
  g_print ("%u rounds: %+" G_GSSIZE_FORMAT " bytes\n", rounds,
      after.memory - before.memory);
  fail_unless (after.memory - before.memory < 16 * (gssize) rounds);
  assert_equals_int (after.descriptors, before.descriptors);
  /* Pooled threads come and go. */
  fail_unless (after.threads <= before.threads + 2);
}

GST_START_TEST (a_thousand_starts_and_stops)
{
  g_auto (GStrv) boards = dlp_board_list ();
  guint n_boards = g_strv_length (boards), warm_up = CYCLES / 10;
  g_autoptr (Projector) projector =
      projector_new ("videotestsrc name=source num-buffers=1 ! "
                     "video/x-raw,width=32,height=18 ! dlpformat fit=center",
          "");
  Usage before = { 0 };

  g_object_set (projector->sink, "preview-sink", NULL, NULL);
  for (guint cycle = 0; cycle < warm_up + CYCLES; cycle++) {
    if (cycle == warm_up)
      before = measure ();
    /* Every board has its turns; the quickest to emulate have the rest. */
    g_object_set (projector->sink, "board",
        cycle % warm_up < n_boards ? boards[cycle % warm_up]
            : cycle % 8            ? "dlpdlcr2000evm"
                                   : "discovery4100",
        NULL);
    fail_unless (projector_start (projector));
    projector_end (projector);
    projector_stop (projector);
  }
  assert_flat (before, measure (), CYCLES);
}
GST_END_TEST;

typedef struct
{
  guint frames;
  Usage before, after;
} Soak;

static GstPadProbeReturn
on_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Soak *soak = data;

  if (++soak->frames == FRAMES / 100)
    soak->before = measure ();
  if (soak->frames == FRAMES)
    soak->after = measure ();
  return GST_PAD_PROBE_OK;
}

static GstBusSyncReply
keep_only_the_end (GstBus *bus, GstMessage *message, gpointer unused)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS ||
      GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    return GST_BUS_PASS;
  gst_message_unref (message);
  return GST_BUS_DROP;
}

/* Through every element in one thread, so no queue's level varies. */
GST_START_TEST (a_hundred_thousand_frames)
{
  g_autoptr (Projector) projector = projector_new (
      "videotestsrc name=source num-buffers=" G_STRINGIFY (
          FRAMES) " ! video/x-raw,format=I420,width=48,height=27 ! dlpformat ! "
                  "video/x-dlp-bitplanes,width=32,height=18 ! dlpsim ! "
                  "dlpformat mode=pattern ! "
                  "video/x-dlp-bitplanes,format=GRAY,depth=8 ! dlppack "
                  "patterns-per-frame=1",
      "board=dlp670re-video video-size=32x18 still-warning=1e6");
  Soak soak = { 0 };

  g_object_set (projector->sink, "preview-sink", NULL, NULL);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (projector->pipeline),
      keep_only_the_end, NULL, NULL);
  gst_pad_add_probe (GST_BASE_SINK_PAD (projector->sink),
      GST_PAD_PROBE_TYPE_BUFFER, on_frame, &soak, NULL);
  fail_unless (projector_start (projector));
  projector_end (projector);
  assert_equals_int (projector_get_count (projector, "frames-shown"), FRAMES);
  assert_flat (soak.before, soak.after, FRAMES);
}
GST_END_TEST;

DLP_CHECK_MAIN (soak, {
  ADD_TEST (a_thousand_starts_and_stops);
  ADD_TEST (a_hundred_thousand_frames);
})
