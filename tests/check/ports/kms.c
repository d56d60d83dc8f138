/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The KMS port on a mock card. The rig has the cases that QEMU can give. */

#include "ext/ports/kms.h"
#include "tests/check/ports/card.h"
#include "tests/check/ports/support.h"

#include <drm_fourcc.h>

#define WIDTH 64
#define HEIGHT 40
#define CONSOLE 7 /* a framebuffer that is not ours */

/* 100 by 50 clocks in all. */
#define MODE(rate, mode_flags) \
  (drmModeModeInfo) \
  { \
    .clock = 5 * (rate), WIDTH, 70, 80, 100, .vdisplay = HEIGHT, 41, 43, 50, \
    .vrefresh = (rate), .flags = (mode_flags) \
  }

static const gchar *path;
static GError *error;

/* An HDMI monitor shows the console on the first CRTC. */
static void
set_up (void)
{
  card = (Card){
    .driver = "mock",
    .connectors = { { DRM_MODE_CONNECTOR_HDMIA, 3, CARD_CRTC } },
    .properties = { { CARD_PLANE, "type", DRM_PLANE_TYPE_PRIMARY },
        { CARD_PLANE + 1, "type", DRM_PLANE_TYPE_PRIMARY } },
    .modes = { MODE (60, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC) },
    .formats = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888 },
    .crtcs = { { CONSOLE, MODE (75, 0) } },
  };
  path = card_plug ();
}

static void
tear_down (void)
{
  assert_equals_int (card.n_buffers, 0);
  assert_equals_int (card.crtcs[0].framebuffer, CONSOLE);
  assert_equals_int (card.crtcs[0].mode.vrefresh, 75);
  assert_equals_int (card.crtcs[1].framebuffer, 0);
  assert_equals_int (card.connectors[0].crtc, CARD_CRTC);
  card_unplug ();
}

static DlpVideoPort *
open_card (const gchar *connector)
{
  DlpPorts *ports = dlp_system_ports ();

  return ports->open_video (ports, &(DlpVideoConfig){ path, connector },
      &error);
}

static DlpVideoPort *
start (GstVideoInfo *info)
{
  DlpVideoPort *port = open_card (NULL);

  fail_unless (port && port->set_mode (port, port->modes, NULL));
  if (info)
    gst_video_info_set_format (info, port->format, WIDTH, HEIGHT);
  return port;
}

/* Each row is filled with its number plus @start_value. */
static GstBuffer *
make_frame (const GstVideoInfo *info, guint start_value)
{
  GstBuffer *frame = gst_buffer_new_allocate (NULL, info->size, NULL);

  for (guint y = 0; y < HEIGHT; y++)
    gst_buffer_memset (frame, y * info->stride[0], start_value + y,
        info->stride[0]);
  return frame;
}

static void
assert_shown (guint crtc, const GstVideoInfo *info, guint start_value)
{
  for (guint y = 0; y < HEIGHT; y++) {
    assert_equals_int (card_get_row (crtc, y)[0], start_value + y);
    assert_equals_int (card_get_row (crtc, y)[info->stride[0] - 1],
        start_value + y);
  }
}

GST_START_TEST (dpi_comes_first_and_gets_a_free_crtc)
{
  DlpVideoPort *port;

  card.connectors[1] = (CardConnector){ DRM_MODE_CONNECTOR_DPI, 3 };
  port = start (NULL);
  assert_contains (port->port.name, "DPI-1");
  assert_equals_int (card.connectors[1].crtc, CARD_CRTC + 1);
  assert_equals_int (card.crtcs[0].framebuffer, CONSOLE);
  assert_equals_int (card_get_row (1, HEIGHT - 1)[0], 0);
  fail_if (port->inexact);
  dlp_port_close (port);

  card.connectors[1].possible_crtcs = 1;
  fail_if (open_card (NULL));
  assert_port_error (BUSY, "every CRTC");
}
GST_END_TEST;

GST_START_TEST (a_built_in_panel_comes_last_unless_named)
{
  DlpVideoPort *port;

  card.connectors[0].type = DRM_MODE_CONNECTOR_eDP;
  card.connectors[1] = (CardConnector){ DRM_MODE_CONNECTOR_DPI, 3, 0, TRUE };
  card.connectors[2] = (CardConnector){ DRM_MODE_CONNECTOR_HDMIA, 3 };
  port = open_card (NULL);
  assert_contains (port->port.name, "HDMI-A-1");
  dlp_port_close (port);
  port = open_card ("edp-1");
  assert_contains (port->port.name, "eDP-1");
  dlp_port_close (port);

  fail_if (open_card ("DPI-1"));
  assert_port_error (MISSING, "(unplugged), HDMI-A-1");
}
GST_END_TEST;

GST_START_TEST (a_beaglebones_lvds_counts_as_dpi)
{
  DlpVideoPort *port;

  card.connectors[1] = (CardConnector){ DRM_MODE_CONNECTOR_LVDS, 3 };
  port = open_card (NULL);
  assert_contains (port->port.name, "HDMI-A-1");
  dlp_port_close (port);

  card.driver = "tilcdc";
  port = open_card (NULL);
  assert_contains (port->port.name, "LVDS-1");
  dlp_port_close (port);
}
GST_END_TEST;

GST_START_TEST (modes_and_the_monitor_are_described)
{
  static const DlpVideoMode wanted = { WIDTH, 6, 10, 20, HEIGHT, 1, 2, 7, 300,
    FALSE, TRUE };
  guint8 edid[128] = { [75] = 0xfc, [77] = 'P', 'i', 'c', 'o', '\n', ' ' };
  DlpKmsOutput *output;

  card.modes[1] = MODE (50, DRM_MODE_FLAG_INTERLACE);
  card.blobs[0] = g_bytes_new (edid, sizeof edid);
  card.properties[2] =
      (CardProperty){ CARD_CONNECTOR, "EDID", CARD_BLOB, .is_blob = TRUE };
  output = dlp_kms_find_output (&(DlpVideoConfig){ path }, NULL);
  assert_equals_int (output->info.n_modes, 1);
  fail_if (memcmp (output->info.modes, &wanted, sizeof wanted) != 0);
  assert_equals_float (dlp_video_mode_frame_rate (&output->info.current), 75);
  assert_equals_string (output->info.monitor, "Pico");
  dlp_kms_output_free (output);
}
GST_END_TEST;

static const struct
{
  const gchar *stream, *properties;
  guint rate;
} rates[] = {
  { "25/1", "", 50 },
  { "30/1", "", 60 },
  { "24/1", "", 120 },
  { "0/1", "", 60 },
  { "25/1", "refresh-rate=118", 120 },
};

GST_START_TEST (the_sink_chooses_a_mode_by_size_and_rate)
{
  g_autofree gchar *line = g_strdup_printf (
      "videotestsrc ! video/x-raw,framerate=%s ! dlpsink board=dlp650ne-video "
      "device=%s video-size=64x40 %s",
      rates[__i__].stream, path, rates[__i__].properties);
  g_autoptr (GstElement) pipeline = gst_parse_launch (line, NULL);

  card.modes[0].hdisplay = 32;
  card.modes[1] = MODE (120, 0);
  card.modes[2] = MODE (60, 0);
  card.modes[3] = MODE (50, 0);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  assert_equals_int (gst_element_get_state (pipeline, NULL, NULL, -1),
      GST_STATE_CHANGE_SUCCESS);
  assert_equals_int (card.crtcs[0].mode.hdisplay, WIDTH);
  assert_equals_int (card.crtcs[0].mode.vrefresh, rates[__i__].rate);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}
GST_END_TEST;

GST_START_TEST (the_link_is_made_exact_and_put_back)
{
  static const CardProperty before[] = {
    { CARD_CONNECTOR, "Broadcast RGB", 2, { "Automatic", "Full", "Limited" } },
    { CARD_CONNECTOR, "max bpc", 12 },
    { CARD_CONNECTOR, "underscan", 1, { "off", "on" } },
    { CARD_CONNECTOR, "left margin", 48 },
    { CARD_PLANE, "rotation", DRM_MODE_ROTATE_180 },
    { CARD_CRTC, "GAMMA_LUT", CARD_BLOB, .is_blob = TRUE },
  };
  static const guint64 exact[] = { 1, 8, 0, 0, DRM_MODE_ROTATE_0, 0 };
  CardProperty *now = memcpy (card.properties + 2, before, sizeof before);
  DlpVideoPort *port;

  card.blobs[0] = g_bytes_new ("night", 6);
  port = start (NULL);
  fail_if (port->inexact);
  for (guint i = 0; i < G_N_ELEMENTS (exact); i++)
    assert_equals_int (now[i].value, exact[i]);

  dlp_port_close (port);
  for (guint i = 0; i < 5; i++)
    assert_equals_int (now[i].value, before[i].value);
  assert_equals_string (g_bytes_get_data (card.blobs[now[5].value - CARD_BLOB],
                            NULL),
      "night");
}
GST_END_TEST;

GST_START_TEST (an_old_drivers_gamma_is_straightened_and_put_back)
{
  DlpVideoPort *port;

  card.crtcs[0].gamma[2][1] = 1234;
  port = start (NULL);
  for (guint i = 0; i < 3 * CARD_GAMMA_SIZE; i++)
    assert_equals_int (card.crtcs[0].gamma[i / 4][i % 4], i % 4 * 0x5555);
  dlp_port_close (port);
  assert_equals_int (card.crtcs[0].gamma[2][1], 1234);
  assert_equals_int (card.crtcs[0].gamma[0][3], 0);
}
GST_END_TEST;

GST_START_TEST (a_link_that_may_alter_values_says_why)
{
  DlpVideoPort *port = start (NULL);

  assert_contains (port->inexact, "limited range");
  dlp_port_close (port);

  card.properties[2] =
      (CardProperty){ CARD_CONNECTOR, "max bpc", 6, .is_stuck = TRUE };
  port = start (NULL);
  assert_contains (port->inexact, "max bpc");
  dlp_port_close (port);
}
GST_END_TEST;

/* DRM names a little-endian word's bits; GStreamer names bytes, but for 16
 * bits. */
static const struct
{
  guint32 fourcc;
  const gchar *name;
} formats[] = {
  { DRM_FORMAT_XRGB8888, "BGRx" },
  { DRM_FORMAT_XBGR8888, "RGBx" },
  { DRM_FORMAT_RGB888, "BGR" },
  { DRM_FORMAT_BGR888, "RGB" },
  { DRM_FORMAT_RGB565, "RGB16" },
  { DRM_FORMAT_BGR565, "BGR16" },
};

GST_START_TEST (the_deepest_format_is_shown_at_the_drivers_pitch)
{
  g_autoptr (GstBuffer) frame = NULL;
  DlpVideoPort *port;
  GstVideoInfo info;

  card.connectors[0].type = DRM_MODE_CONNECTOR_DPI;
  card.formats[0] = DRM_FORMAT_BGR565;
  card.formats[1] = formats[__i__].fourcc;
  port = start (&info);
  assert_equals_string (GST_VIDEO_INFO_NAME (&info), formats[__i__].name);
  assert_equals_int (card.fourcc, formats[__i__].fourcc);
  assert_equals_int (port->inexact != NULL,
      strstr (formats[__i__].name, "16") != NULL);

  frame = make_frame (&info, 1);
  fail_unless (port->show (port, frame, &info, NULL, NULL, NULL));
  assert_shown (0, &info, 1);
  dlp_port_close (port);
}
GST_END_TEST;

GST_START_TEST (each_frame_is_one_flip_and_refreshes_are_counted)
{
  GstVideoInfo info;
  DlpVideoPort *port = start (&info);
  guint64 vblank;

  card.vblank = G_MAXUINT32 - 3;
  for (guint i = 0; i < 3; i++) {
    g_autoptr (GstBuffer) frame = make_frame (&info, i);
    guint32 on_screen = card.crtcs[0].framebuffer;

    card.vblank++;
    fail_unless (port->show (port, frame, &info, &vblank, NULL, NULL));
    assert_equals_uint64 (vblank, (guint64) G_MAXUINT32 - 1 + 2 * i);
    fail_if (card.crtcs[0].framebuffer == on_screen);
    assert_shown (0, &info, i);
  }
  assert_equals_int (card.flips, 3);
  dlp_port_close (port);
}
GST_END_TEST;

static gpointer
cancel_during_flip (gpointer cancellable)
{
  while (g_atomic_int_get (&card.flips) == 0)
    g_usleep (BRIEF);
  g_cancellable_cancel (cancellable);
  return NULL;
}

GST_START_TEST (a_flip_that_never_comes_can_be_left_and_has_a_limit)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  GThread *thread = g_thread_new (NULL, cancel_during_flip, cancellable);
  GstVideoInfo info;
  DlpVideoPort *port = start (&info);
  g_autoptr (GstBuffer) frame = make_frame (&info, 1);

  card.is_frozen = TRUE;
  fail_if (port->show (port, frame, &info, NULL, cancellable, &error));
  assert_cancelled ();
  g_thread_join (thread);
  card_refresh ();
  fail_unless (port->show (port, frame, &info, NULL, NULL, NULL));
  assert_equals_int (card.flips, 1);

  fail_if (port->show (port, frame, &info, NULL, NULL, &error));
  assert_port_error (TIMEOUT, "stopped refreshing");
  dlp_port_close (port);
}
GST_END_TEST;

/* With or without video meta, and with or without video memory to spare. */
GST_START_TEST (a_pool_gives_scan_out_memory_where_it_can)
{
  gboolean with_meta = __i__ & 1, is_scarce = __i__ & 2;
  GstVideoInfo info;
  DlpVideoPort *port = start (&info);
  g_autoptr (GstBufferPool) pool = port->create_pool (port);
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  GstStructure *config = gst_buffer_pool_get_config (pool);
  GstBuffer *frame;
  GstMapInfo map;

  gst_buffer_pool_config_set_params (config, caps, info.size, 0, 0);
  if (with_meta)
    gst_buffer_pool_config_add_option (config,
        GST_BUFFER_POOL_OPTION_VIDEO_META);
  fail_unless (gst_buffer_pool_set_config (pool, config));
  card.most_buffers = is_scarce ? card.n_buffers : 0;
  fail_unless (gst_buffer_pool_set_active (pool, TRUE));
  assert_equals_int (gst_buffer_pool_acquire_buffer (pool, &frame, NULL),
      GST_FLOW_OK);

  gint stride =
      with_meta ? gst_buffer_get_video_meta (frame)->stride[0] : 4 * WIDTH;
  gst_buffer_map (frame, &map, GST_MAP_WRITE);
  for (guint y = 0; y < HEIGHT; y++)
    memset (map.data + y * stride, y, 4 * WIDTH);
  gst_buffer_unmap (frame, &map);
  fail_unless (port->show (port, frame, &info, NULL, NULL, NULL));
  assert_shown (0, &info, 0);
  /* The port keeps hold of a frame only if that is what the display reads. */
  ASSERT_BUFFER_REFCOUNT (frame, "frame", 1 + (with_meta && !is_scarce));

  dlp_port_close (port);
  gst_buffer_unref (frame);
  gst_buffer_pool_set_active (pool, FALSE);
}
GST_END_TEST;

GST_START_TEST (too_little_video_memory_changes_nothing)
{
  DlpVideoPort *port = open_card (NULL);

  card.most_buffers = 1;
  fail_if (port->set_mode (port, port->modes, &error));
  assert_port_error (FAILED, "allocate a frame");
  assert_equals_int (card.crtcs[0].framebuffer, CONSOLE);
  dlp_port_close (port);
}
GST_END_TEST;

DLP_CHECK_MAIN (
    kms, tcase_add_checked_fixture (tests, set_up, tear_down);
    ADD_TEST (dpi_comes_first_and_gets_a_free_crtc);
    ADD_TEST (a_built_in_panel_comes_last_unless_named);
    ADD_TEST (a_beaglebones_lvds_counts_as_dpi);
    ADD_TEST (modes_and_the_monitor_are_described);
    ADD_TABLE_TEST (the_sink_chooses_a_mode_by_size_and_rate, rates);
    ADD_TEST (the_link_is_made_exact_and_put_back);
    ADD_TEST (an_old_drivers_gamma_is_straightened_and_put_back);
    ADD_TEST (a_link_that_may_alter_values_says_why);
    ADD_TABLE_TEST (the_deepest_format_is_shown_at_the_drivers_pitch, formats);
    ADD_TEST (each_frame_is_one_flip_and_refreshes_are_counted);
    ADD_TEST (a_flip_that_never_comes_can_be_left_and_has_a_limit);
    tcase_add_loop_test (tests, a_pool_gives_scan_out_memory_where_it_can, 0,
        4);
    ADD_TEST (too_little_video_memory_changes_nothing))
