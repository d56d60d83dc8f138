/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/display.h"

#include "gst/lib/packing.h"

#include <math.h>

#define USUAL_RATE 60.0
#define RETRY_TIME (250 * G_TIME_SPAN_MILLISECOND)

/* clang-format off */
const DlpKey dlp_display_keys[] = {
  { "video.device", DLP_KEY_PATH, .property = "device",
    .blurb = "The video output (/dev/dri/cardN, /dev/fbN) or stream's path" },
  { "video.connector", DLP_KEY_TEXT, .property = "connector",
    .blurb = "The KMS connector, such as DPI-1 or HDMI-A-1" },
  { "video.size", DLP_KEY_SIZE, .property = "video-size",
    .blurb = "The size of the video mode, such as 640x360" },
  { "video.rate", DLP_KEY_DOUBLE, "0", 0, 1000, .property = "refresh-rate",
    .blurb = "The refresh rate to come nearest, in Hz (0 = suit the stream)" },
  { "video.bus-depth", DLP_KEY_INT, "8", 1, 8, .property = "bus-depth",
    .blurb = "The top bits of each channel that are wired to the controller" },
  { "emulation.clock", DLP_KEY_INT, "0", 0, 1000000 },
  { "emulation.h-front", DLP_KEY_INT, "14", 0, 4096 },
  { "emulation.h-sync", DLP_KEY_INT, "4", 0, 4096 },
  { "emulation.h-back", DLP_KEY_INT, "12", 0, 4096 },
  { "emulation.v-front", DLP_KEY_INT, "2", 0, 4096 },
  { "emulation.v-sync", DLP_KEY_INT, "3", 0, 4096 },
  { "emulation.v-back", DLP_KEY_INT, "9", 0, 4096 },
  { "emulation.sync-high", DLP_KEY_BOOLEAN, "false" },
  { NULL },
};
/* clang-format on */

gboolean
dlp_display_takes_mode (DlpController *controller, const DlpVideoMode *mode)
{
  DlpSizeFilter takes_size = controller->display->takes_size;
  guint width = controller->dmd->width, height = controller->dmd->height;
  gboolean named = dlp_settings_get_size (controller->settings, "video.size",
      &width, &height);

  if ((named || !takes_size) &&
      (mode->width != width || mode->height != height))
    return FALSE;
  return !takes_size || takes_size (controller, mode->width, mode->height);
}

static gboolean
check_modes (DlpController *controller, GError **error)
{
  const DlpVideoPort *port = controller->display->port;
  DlpSizeFilter takes_size = controller->display->takes_size;
  g_autoptr (GString) sizes = g_string_new (NULL);
  guint width, height;

  if (takes_size &&
      dlp_settings_get_size (controller->settings, "video.size", &width,
          &height) &&
      !takes_size (controller, width, height)) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
        "The %s's driver has no mode for this board's size, %ux%u: change "
        "video-size, or leave it unset",
        controller->klass->name, width, height);
    return FALSE;
  }

  for (guint i = 0; i < port->n_modes; i++) {
    const DlpVideoMode *mode = &port->modes[i];
    g_autofree gchar *size =
        g_strdup_printf (" %ux%u,", mode->width, mode->height);

    if (dlp_display_takes_mode (controller, mode))
      return TRUE;
    if (!strstr (sizes->str, size))
      g_string_append (sizes, size);
  }
  g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
      "%s has no mode for this board: it offers%s and the %s has %ux%u "
      "mirrors. Add a mode that the %s takes, or change the connector or "
      "video-size",
      port->port.name, sizes->str, controller->dmd->name,
      controller->dmd->width, controller->dmd->height, controller->klass->name);
  return FALSE;
}

gboolean
dlp_display_open (DlpController *controller, DlpSizeFilter takes_size,
    GError **error)
{
  const DlpVideoConfig config = {
    .device = dlp_settings_get_text (controller->settings, "video.device"),
    .connector =
        dlp_settings_get_text (controller->settings, "video.connector"),
    .look_only = controller->access != DLP_ACCESS_PLAY,
  };
  DlpVideoPort *port =
      controller->ports->open_video (controller->ports, &config, error);
  if (!port)
    return FALSE;

  controller->display = g_new0 (DlpDisplay, 1);
  controller->display->port = port;
  controller->display->takes_size = takes_size;
  controller->display->bus_depth =
      dlp_settings_get_int (controller->settings, "video.bus-depth");
  if (config.look_only || check_modes (controller, error))
    return TRUE;
  g_clear_pointer (&controller->display, dlp_display_free);
  return FALSE;
}

gboolean
dlp_display_await (DlpController *controller, DlpSizeFilter takes_size,
    gint64 deadline, GError **error)
{
  GError *failure = NULL;

  while (!dlp_display_open (controller, takes_size, &failure)) {
    if (failure->code != DLP_PORT_ERROR_MISSING ||
        dlp_controller_now (controller) >= deadline) {
      g_propagate_error (error, failure);
      return FALSE;
    }
    g_clear_error (&failure);
    dlp_controller_wait (controller, RETRY_TIME);
  }
  return TRUE;
}

static void
forget_frames (DlpDisplay *display)
{
  gst_clear_buffer (&display->source);
  gst_clear_buffer (&display->unfinished);
  if (display->pool)
    gst_buffer_pool_set_active (display->pool, FALSE);
  gst_clear_object (&display->pool);
}

void
dlp_display_free (DlpDisplay *display)
{
  dlp_port_close (display->port);
  forget_frames (display);
  g_free (display);
}

static gboolean
is_native (const GstDlpDmdInfo *dmd, const DlpVideoMode *mode)
{
  return mode->width == dmd->width && mode->height == dmd->height;
}

/* The controller stretches its input over the whole array, and turns a portrait
 * one first. */
static void
set_pixel_aspect (GstStructure *fields, const GstDlpDmdInfo *dmd,
    const DlpVideoMode *mode)
{
  gint across = dmd->width * (dmd->grid == GST_DLP_DMD_GRID_DIAMOND ? 2 : 1);
  gboolean turned = mode->height > mode->width && !is_native (dmd, mode);
  gint n = (turned ? (gint) dmd->height : across) * mode->height;
  gint d = (turned ? across : (gint) dmd->height) * mode->width;

  /* 854x480 and 864x480 stand for 16:9. */
  if (fabs ((gdouble) n / d - 1) < 0.015)
    n = d = 1;
  gst_structure_set (fields, "pixel-aspect-ratio", GST_TYPE_FRACTION, n, d,
      NULL);
}

static GstStructure *
describe_mode (DlpController *controller, const DlpVideoMode *mode)
{
  const DlpDisplay *display = controller->display;
  GstStructure *fields = gst_structure_new ("video/x-raw", "format",
      G_TYPE_STRING, gst_video_format_to_string (display->port->format),
      "width", G_TYPE_INT, mode->width, "height", G_TYPE_INT, mode->height,
      "framerate", GST_TYPE_FRACTION_RANGE, 0, 1, G_MAXINT, 1, NULL);
  guint width, height;

  /* A size that only the profile vouches for is some other projector's. */
  if (display->takes_size ||
      !dlp_settings_get_size (controller->settings, "video.size", &width,
          &height))
    set_pixel_aspect (fields, controller->dmd, mode);
  else
    gst_structure_set (fields, "pixel-aspect-ratio", GST_TYPE_FRACTION, 1, 1,
        NULL);
  if (display->bus_depth < 8)
    gst_structure_set (fields, GST_DLP_CAPS_FIELD_BUS_DEPTH, G_TYPE_INT,
        display->bus_depth, NULL);
  if (is_native (controller->dmd, mode))
    gst_structure_set (fields, GST_DLP_CAPS_FIELD_DMD, G_TYPE_STRING,
        controller->dmd->name, NULL);
  return fields;
}

GstCaps *
dlp_display_get_caps (DlpController *controller)
{
  const DlpVideoPort *port = controller->display->port;
  GstCaps *native = gst_caps_new_empty (), *scaled = gst_caps_new_empty ();

  for (guint i = 0; i < port->n_modes; i++) {
    const DlpVideoMode *mode = &port->modes[i];
    GstCaps **caps = is_native (controller->dmd, mode) ? &native : &scaled;

    if (dlp_display_takes_mode (controller, mode))
      *caps =
          gst_caps_merge_structure (*caps, describe_mode (controller, mode));
  }
  gst_caps_append (native, scaled);
  return native;
}

/* Least for a mode that the controller takes; then for one that shows every
 * frame, and equally long; and then for the one nearest the usual rate, or
 * for patterns the one that shows each frame once. */
static gdouble
rate_penalty (DlpController *controller, const DlpVideoMode *mode,
    const GstVideoInfo *info, gboolean patterns)
{
  const DlpDisplay *display = controller->display;
  gdouble asked = dlp_settings_get_double (controller->settings, "video.rate");
  gdouble rate = dlp_video_mode_frame_rate (mode);

  if (asked > 0)
    return fabs (rate - asked);

  gdouble repeats = info->fps_n ? rate * info->fps_d / info->fps_n : 0;
  gdouble misfit = repeats < 0.5 ? 1 : fabs (repeats / round (repeats) - 1);
  gboolean too_slow = info->fps_n && repeats < 0.99;
  gboolean refused =
      display->takes_rate && !display->takes_rate (controller, mode);
  return refused * 1e6 + too_slow * 1e5 +
      round (MIN (misfit, 0.01) * 2000) * 1000 +
      (patterns && info->fps_n ? round (repeats) : fabs (rate - USUAL_RATE));
}

static const DlpVideoMode *
choose_mode (DlpController *controller, const GstVideoInfo *info,
    gboolean patterns)
{
  const DlpVideoPort *port = controller->display->port;
  const DlpVideoMode *best = NULL;

  for (guint i = 0; i < port->n_modes; i++) {
    const DlpVideoMode *mode = &port->modes[i];

    if ((gint) mode->width == info->width &&
        (gint) mode->height == info->height &&
        (!best ||
            rate_penalty (controller, mode, info, patterns) <
                rate_penalty (controller, best, info, patterns)))
      best = mode;
  }
  return best;
}

static void
warn_about_patterns (DlpController *controller, const GstStructure *fields)
{
  const DlpDisplay *display = controller->display;
  const DlpVideoMode *mode = display->mode;
  gdouble refresh = dlp_video_mode_frame_rate (mode);
  gdouble rate = (gdouble) display->info.fps_n / display->info.fps_d;

  if (!is_native (controller->dmd, mode))
    dlp_controller_warn (controller,
        "Patterns will be rescaled: the mode is %ux%u and the %s has %ux%u "
        "mirrors",
        mode->width, mode->height, controller->dmd->name,
        controller->dmd->width, controller->dmd->height);
  if (display->port->inexact)
    dlp_controller_warn (controller, "Patterns may be altered on the way: %s",
        display->port->inexact);
  /* The rate of packed ones is a matter for their plan. */
  if (refresh > 0 && rate > refresh * 1.01 &&
      !gst_structure_has_field (fields, DLP_CAPS_FIELD_PATTERNS_PER_FRAME))
    dlp_controller_warn (controller,
        "Patterns will be shown at the display's %.4g a second, not at %.6g: "
        "lower their rate or, for a DLPC900, put dlppack before dlpsink",
        refresh, rate);
}

gboolean
dlp_display_configure (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error)
{
  DlpDisplay *display = controller->display;
  const DlpVideoMode *mode = NULL;
  GstVideoInfo info;

  if (gst_video_info_from_caps (&info, caps) &&
      GST_VIDEO_INFO_FORMAT (&info) == display->port->format)
    mode = choose_mode (controller, &info, dlp_caps_are_patterns (caps));
  if (!mode) {
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "%s has no mode for this video: put dlpformat before dlpsink",
        display->port->port.name);
    return FALSE;
  }

  if (!display->mode || info.width != display->info.width ||
      info.height != display->info.height)
    forget_frames (display);
  if (mode != display->mode) {
    display->mode = NULL;
    if (!display->port->set_mode (display->port, mode, error))
      return FALSE;
    display->blanked = TRUE;
  }
  display->mode = mode;
  display->info = info;

  if (dlp_caps_are_patterns (caps))
    warn_about_patterns (controller, gst_caps_get_structure (caps, 0));
  return TRUE;
}

GstBufferPool *
dlp_display_create_pool (DlpController *controller)
{
  const DlpDisplay *display = controller->display;

  if (!display->mode || !display->port->create_pool)
    return NULL;
  return display->port->create_pool (display->port);
}

static gboolean
start_pool (DlpController *controller)
{
  DlpDisplay *display = controller->display;
  g_autoptr (GstBufferPool) pool = dlp_display_create_pool (controller);
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&display->info);

  if (!pool)
    pool = gst_video_buffer_pool_new ();

  GstStructure *config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, display->info.size, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  if (gst_buffer_pool_set_config (pool, config) &&
      gst_buffer_pool_set_active (pool, TRUE))
    display->pool = g_steal_pointer (&pool);
  return display->pool != NULL;
}

/* What the screen should show of the last frame. */
static GstBuffer *
make_picture (DlpController *controller, GError **error)
{
  DlpDisplay *display = controller->display;
  g_autoptr (GstBuffer) picture = NULL;
  GstVideoFrame source, target;

  if (display->source && !dlp_retouch_is_needed (&display->retouch))
    return gst_buffer_ref (display->source);

  if ((display->pool || start_pool (controller)) &&
      gst_buffer_pool_acquire_buffer (display->pool, &picture, NULL) ==
          GST_FLOW_OK &&
      gst_video_frame_map (&target, &display->info, picture, GST_MAP_WRITE)) {
    gboolean has_source = display->source &&
        gst_video_frame_map (&source, &display->info, display->source,
            GST_MAP_READ);

    dlp_retouch_draw (&display->retouch, has_source ? &source : NULL, &target);
    gst_video_frame_unmap (&target);
    if (has_source)
      gst_video_frame_unmap (&source);
    if (has_source || !display->source)
      return g_steal_pointer (&picture);
  }
  g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_FAILED,
      "Cannot draw a frame for %s: free some video memory",
      display->port->port.name);
  return NULL;
}

static gboolean
show_source (DlpController *controller, GCancellable *cancellable,
    GError **error)
{
  DlpDisplay *display = controller->display;

  if (!display->unfinished)
    display->unfinished = make_picture (controller, error);
  if (!display->unfinished ||
      !display->port->show (display->port, display->unfinished, &display->info,
          &display->vblank, cancellable, error))
    return FALSE;
  gst_clear_buffer (&display->unfinished);
  display->blanked = FALSE;
  return TRUE;
}

gboolean
dlp_display_show (DlpController *controller, GstBuffer *frame,
    GCancellable *cancellable, GError **error)
{
  DlpDisplay *display = controller->display;

  if (!display->keeps_frames)
    return display->port->show (display->port, frame, &display->info,
        &display->vblank, cancellable, error);

  if (display->frozen && display->source)
    return !display->blanked || show_source (controller, cancellable, error);
  if (gst_buffer_replace (&display->source, frame))
    gst_clear_buffer (&display->unfinished);
  return show_source (controller, cancellable, error);
}

gboolean
dlp_display_retouch (DlpController *controller, const DlpRetouch *retouch,
    gboolean freeze, GError **error)
{
  DlpDisplay *display = controller->display;

  if (controller->access != DLP_ACCESS_PLAY) {
    g_set_error (error, GST_DLP_CONTROL_ERROR,
        GST_DLP_CONTROL_ERROR_UNSUPPORTED,
        "On the %s this control is drawn in the picture: set it on dlpsink in "
        "a pipeline",
        controller->klass->name);
    return FALSE;
  }

  display->keeps_frames = TRUE;
  display->retouch = *retouch;
  display->frozen = freeze;
  gst_clear_buffer (&display->unfinished);
  return !display->mode || show_source (controller, NULL, error);
}

gboolean
dlp_display_blank (DlpController *controller, GError **error)
{
  static const DlpRetouch black = { .curtain = GST_DLP_CURTAIN_BLACK };

  return controller->access != DLP_ACCESS_PLAY ||
      dlp_display_retouch (controller, &black, FALSE, error);
}

void
dlp_display_release (DlpController *controller)
{
  DlpDisplay *display = controller->display;

  gst_clear_buffer (&display->unfinished);
  if (display->source && display->source->pool) {
    g_autoptr (GstBuffer) upstreams = display->source;
    display->source = gst_buffer_copy_deep (upstreams);
  }
}
