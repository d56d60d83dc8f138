/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Lists KMS connectors, and chooses one with its CRTC and pixel format. */

#include "ext/ports/kms.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define ENABLE_DISPLAY \
  "Enable the display's driver (on a Raspberry Pi, dtoverlay=vc4-kms-v3d), " \
  "or name the right device."

/* The best first. */
static const struct
{
  guint32 fourcc;
  GstVideoFormat format;
} formats[] = {
  { DRM_FORMAT_XRGB8888, GST_VIDEO_FORMAT_BGRx },
  { DRM_FORMAT_XBGR8888, GST_VIDEO_FORMAT_RGBx },
  { DRM_FORMAT_RGB888, GST_VIDEO_FORMAT_BGR },
  { DRM_FORMAT_BGR888, GST_VIDEO_FORMAT_RGB },
  { DRM_FORMAT_RGB565, GST_VIDEO_FORMAT_RGB16 },
  { DRM_FORMAT_BGR565, GST_VIDEO_FORMAT_BGR16 },
};

DlpKmsCard *
dlp_kms_card_open (const gchar *path, GError **error)
{
  gint fd = open (path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  DlpKmsCard *card;

  if (fd < 0) {
    dlp_fail_open (error, errno, path, ENABLE_DISPLAY);
    return NULL;
  }
  card = g_atomic_rc_box_new (DlpKmsCard);
  *card = (DlpKmsCard){ fd, g_strdup (path) };
  return card;
}

DlpKmsCard *
dlp_kms_card_ref (DlpKmsCard *card)
{
  return g_atomic_rc_box_acquire (card);
}

static void
clear_card (gpointer data)
{
  DlpKmsCard *card = data;

  close (card->fd);
  g_free (card->path);
}

void
dlp_kms_card_unref (DlpKmsCard *card)
{
  g_atomic_rc_box_release_full (card, clear_card);
}

drmModePropertyRes *
dlp_kms_get_property (gint fd, guint32 object, const gchar *name,
    guint64 *value)
{
  drmModeObjectProperties *all =
      drmModeObjectGetProperties (fd, object, DRM_MODE_OBJECT_ANY);
  drmModePropertyRes *found = NULL;

  for (guint i = 0; all && !found && i < all->count_props; i++) {
    g_autoptr (drmModePropertyRes) property =
        drmModeGetProperty (fd, all->props[i]);

    if (property && g_str_equal (property->name, name)) {
      found = g_steal_pointer (&property);
      *value = all->prop_values[i];
    }
  }
  drmModeFreeObjectProperties (all);
  return found;
}

static guint32
get_current_crtc (gint fd, const drmModeConnector *connector)
{
  g_autoptr (drmModeEncoder) encoder = connector && connector->encoder_id
      ? drmModeGetEncoder (fd, connector->encoder_id)
      : NULL;

  return encoder ? encoder->crtc_id : 0;
}

GArray *
dlp_kms_list_driven (gint fd, guint32 crtc)
{
  g_autoptr (drmModeRes) resources = drmModeGetResources (fd);
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (guint32));

  for (gint i = 0; resources && i < resources->count_connectors; i++) {
    g_autoptr (drmModeConnector) connector =
        drmModeGetConnectorCurrent (fd, resources->connectors[i]);

    if (get_current_crtc (fd, connector) == crtc)
      g_array_append_val (ids, resources->connectors[i]);
  }
  return ids;
}

/* Returns an index into the CRTCs, or -1. Other displays keep theirs. */
static gint
choose_crtc (gint fd, const drmModeRes *resources,
    const drmModeConnector *connector)
{
  guint32 current = get_current_crtc (fd, connector), possible = 0;

  for (gint i = 0; i < connector->count_encoders; i++) {
    g_autoptr (drmModeEncoder) encoder =
        drmModeGetEncoder (fd, connector->encoders[i]);

    possible |= encoder ? encoder->possible_crtcs : 0;
  }
  for (gint i = 0; i < resources->count_crtcs; i++) {
    g_autoptr (GArray) driven = dlp_kms_list_driven (fd, resources->crtcs[i]);

    if (current ? resources->crtcs[i] == current
                : (possible >> i & 1) && driven->len == 0)
      return i;
  }
  return -1;
}

static drmModePlane *
find_primary_plane (gint fd, guint32 crtc, gint crtc_index)
{
  g_autoptr (drmModePlaneRes) planes = drmModeGetPlaneResources (fd);

  for (guint i = 0; planes && i < planes->count_planes; i++) {
    guint64 type;
    g_autoptr (drmModePlane) plane = drmModeGetPlane (fd, planes->planes[i]);
    g_autoptr (drmModePropertyRes) property =
        dlp_kms_get_property (fd, planes->planes[i], "type", &type);

    if (plane && property && type == DRM_PLANE_TYPE_PRIMARY &&
        (plane->possible_crtcs >> crtc_index & 1) &&
        (plane->crtc_id == 0 || plane->crtc_id == crtc))
      return g_steal_pointer (&plane);
  }
  return NULL;
}

static gboolean
plane_takes (const drmModePlane *plane, guint32 fourcc)
{
  for (guint i = 0; i < plane->count_formats; i++)
    if (plane->formats[i] == fourcc)
      return TRUE;
  return FALSE;
}

static void
choose_format (DlpKmsOutput *output, gint fd, gint crtc_index)
{
  g_autoptr (drmModePlane) plane =
      find_primary_plane (fd, output->crtc, crtc_index);

  output->plane = plane ? plane->plane_id : 0;
  for (guint i = 0; i < G_N_ELEMENTS (formats) && !output->fourcc; i++)
    if (!plane || plane_takes (plane, formats[i].fourcc)) {
      output->fourcc = formats[i].fourcc;
      output->format = formats[i].format;
    }
}

static DlpVideoMode
convert_mode (const drmModeModeInfo *mode)
{
  return (DlpVideoMode){
    .width = mode->hdisplay,
    .h_front = mode->hsync_start - mode->hdisplay,
    .h_sync = mode->hsync_end - mode->hsync_start,
    .h_back = mode->htotal - mode->hsync_end,
    .height = mode->vdisplay,
    .v_front = mode->vsync_start - mode->vdisplay,
    .v_sync = mode->vsync_end - mode->vsync_start,
    .v_back = mode->vtotal - mode->vsync_end,
    .clock = mode->clock,
    .h_sync_high = !(mode->flags & DRM_MODE_FLAG_NHSYNC),
    .v_sync_high = !(mode->flags & DRM_MODE_FLAG_NVSYNC),
  };
}

static void
read_modes (DlpKmsOutput *output, const drmModeConnector *connector)
{
  const guint32 not_one_to_one =
      DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | DRM_MODE_FLAG_DBLCLK;
  DlpOutputInfo *info = &output->info;

  info->modes = g_new (DlpVideoMode, connector->count_modes);
  output->drm_modes = g_new (drmModeModeInfo, connector->count_modes);
  /* The kernel sorts them, with the preferred one first. */
  for (gint i = 0; i < connector->count_modes; i++)
    if (!(connector->modes[i].flags & not_one_to_one)) {
      output->drm_modes[info->n_modes] = connector->modes[i];
      info->modes[info->n_modes++] = convert_mode (&connector->modes[i]);
    }
}

/* An EDID has four descriptors of 18 bytes; the one tagged 0xfc is the name. */
static gchar *
read_monitor_name (gint fd, guint32 connector)
{
  guint64 id = 0;
  g_autoptr (drmModePropertyRes) property =
      dlp_kms_get_property (fd, connector, "EDID", &id);
  g_autoptr (drmModePropertyBlobRes) edid =
      property && id ? drmModeGetPropertyBlob (fd, id) : NULL;

  for (guint at = 54; edid && edid->length >= 128 && at < 126; at += 18) {
    const gchar *descriptor = (gchar *) edid->data + at;

    if (memcmp (descriptor, "\0\0\0\xfc", 4) == 0) {
      gsize length = 0;

      while (length < 13 && g_ascii_isprint (descriptor[5 + length]))
        length++;
      return g_strchomp (g_strndup (descriptor + 5, length));
    }
  }
  return NULL;
}

static gchar *
find_ddc_device (gint fd, const gchar *connector)
{
  g_autofree gchar *card = dlp_sysfs_folder (fd);
  g_autofree gchar *pattern =
      g_strdup_printf ("%s/card*-%s/ddc", card, connector);
  g_auto (GStrv) links = dlp_glob (pattern);
  g_autofree gchar *bus = links[0] ? dlp_read_link_name (links[0], ".") : NULL;

  return bus ? g_strconcat ("/dev/", bus, NULL) : NULL;
}

static DlpKmsOutput *
read_output (const DlpKmsCard *card, const drmModeRes *resources,
    const drmModeConnector *connector)
{
  DlpKmsOutput *output = g_new0 (DlpKmsOutput, 1);
  DlpOutputInfo *info = &output->info;
  const gchar *type = drmModeGetConnectorTypeName (connector->connector_type);
  drmVersion *version = drmGetVersion (card->fd);
  gint crtc_index = choose_crtc (card->fd, resources, connector);

  info->device = g_strdup (card->path);
  info->driver = g_strdup (version ? version->name : "");
  drmFreeVersion (version);
  /* Whoever opens a device that has no master becomes it. */
  info->busy = !drmIsMaster (card->fd);
  info->connector = g_strdup_printf ("%s-%u", type ? type : "Unknown",
      connector->connector_type_id);
  /* Many panels cannot tell, and say "unknown". */
  info->connected = connector->connection != DRM_MODE_DISCONNECTED;
  info->monitor = read_monitor_name (card->fd, connector->connector_id);
  info->ddc_device = find_ddc_device (card->fd, info->connector);
  read_modes (output, connector);
  output->connector = connector->connector_id;
  output->type = connector->connector_type;

  if (crtc_index >= 0) {
    g_autoptr (drmModeCrtc) crtc =
        drmModeGetCrtc (card->fd, resources->crtcs[crtc_index]);

    output->crtc = resources->crtcs[crtc_index];
    choose_format (output, card->fd, crtc_index);
    if (crtc && crtc->mode_valid)
      info->current = convert_mode (&crtc->mode);
  }
  return output;
}

void
dlp_kms_output_free (DlpKmsOutput *output)
{
  if (!output)
    return;
  g_clear_error (&output->info.error);
  g_free (output->info.device);
  g_free (output->info.driver);
  g_free (output->info.connector);
  g_free (output->info.monitor);
  g_free (output->info.ddc_device);
  g_free (output->info.modes);
  g_free (output->drm_modes);
  g_free (output);
}

static void
add_outputs (GPtrArray *outputs, const gchar *path)
{
  GError *error = NULL;
  g_autoptr (DlpKmsCard) card = dlp_kms_card_open (path, &error);
  g_autoptr (drmModeRes) resources = NULL;

  if (!card) {
    DlpKmsOutput *output = g_new0 (DlpKmsOutput, 1);

    output->info = (DlpOutputInfo){ g_strdup (path), error };
    g_ptr_array_add (outputs, output);
    return;
  }

  /* A device that only renders has no resources. */
  resources = drmModeGetResources (card->fd);
  if (resources)
    drmSetClientCap (card->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
  for (gint i = 0; resources && i < resources->count_connectors; i++) {
    g_autoptr (drmModeConnector) connector =
        drmModeGetConnector (card->fd, resources->connectors[i]);

    if (connector)
      g_ptr_array_add (outputs, read_output (card, resources, connector));
  }
}

static GPtrArray *
list_outputs (const gchar *device)
{
  GPtrArray *outputs =
      g_ptr_array_new_with_free_func ((GDestroyNotify) dlp_kms_output_free);
  g_auto (GStrv) cards = device ? NULL : dlp_glob ("/dev/dri/card*");

  if (device)
    add_outputs (outputs, device);
  for (guint i = 0; cards && cards[i]; i++)
    add_outputs (outputs, cards[i]);
  return outputs;
}

GPtrArray *
dlp_list_outputs (void)
{
  return list_outputs (NULL);
}

/* How likely it is to be the projector; 0 if it cannot be. */
static guint
rank_output (const DlpKmsOutput *output, const gchar *wanted)
{
  if (!output->info.connected || output->info.n_modes == 0 ||
      (wanted && g_ascii_strcasecmp (wanted, output->info.connector) != 0))
    return 0;

  switch (output->type) {
    case DRM_MODE_CONNECTOR_DPI:
      return 3;
    case DRM_MODE_CONNECTOR_LVDS:
      /* That is what a BeagleBone's driver calls its parallel port. */
      return g_str_equal (output->info.driver, "tilcdc") ? 3 : 1;
    case DRM_MODE_CONNECTOR_eDP:
    case DRM_MODE_CONNECTOR_DSI:
      return 1;
    default:
      return 2;
  }
}

static void
explain_absence (GPtrArray *outputs, const DlpVideoConfig *config,
    GError **error)
{
  g_autoptr (GString) found = g_string_new (NULL);

  for (guint i = 0; i < outputs->len; i++) {
    DlpOutputInfo *info = outputs->pdata[i];

    if (info->error) {
      g_propagate_error (error, g_steal_pointer (&info->error));
      return;
    }
    g_string_append_printf (found, "%s%s on %s (%s)", i ? ", " : "",
        info->connector, info->device,
        !info->connected    ? "unplugged"
            : info->n_modes ? "connected"
                            : "no modes");
  }

  if (outputs->len > 0)
    dlp_fail (error, DLP_PORT_ERROR_MISSING,
        "No display is connected to %s. Check the projector's cable and power, "
        "or name another connector. There are: %s.",
        config->connector ? config->connector : "any connector", found->str);
  else if (config->device)
    dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s has no display outputs. Name another /dev/dri/cardN or /dev/fbN, "
        "or none.",
        config->device);
  else
    dlp_fail (error, DLP_PORT_ERROR_MISSING,
        "There is no display device in /dev/dri, and no "
        "/dev/fb0. " ENABLE_DISPLAY);
}

DlpKmsOutput *
dlp_kms_find_output (const DlpVideoConfig *config, GError **error)
{
  g_autoptr (GPtrArray) outputs = list_outputs (config->device);
  guint best = 0, best_rank = 0;

  for (guint i = 0; i < outputs->len; i++) {
    guint rank = rank_output (outputs->pdata[i], config->connector);

    if (rank > best_rank) {
      best = i;
      best_rank = rank;
    }
  }
  if (best_rank > 0)
    return g_ptr_array_steal_index (outputs, best);
  explain_absence (outputs, config, error);
  return NULL;
}
