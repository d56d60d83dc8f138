/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Makes a display link pass pixels unaltered, and later puts all back. */

#include "ext/ports/kms.h"

typedef enum
{
  CONNECTOR,
  CRTC,
  PLANE,
} Owner;

/* Each is set if the driver has it. */
static const struct
{
  Owner owner;
  const gchar *name;
  const gchar *choice; /* for an enumeration; else the value counts */
  guint64 value;
} exact[] = {
  { CONNECTOR, "Broadcast RGB", "Full" },
  { CONNECTOR, "max bpc", NULL, 8 },
  { CONNECTOR, "Colorspace", "Default" },
  { CONNECTOR, "HDR_OUTPUT_METADATA" },
  { CONNECTOR, "dither", "off" },
  { CONNECTOR, "dithering mode", "off" },
  { CONNECTOR, "underscan", "off" },
  { CONNECTOR, "left margin" },
  { CONNECTOR, "right margin" },
  { CONNECTOR, "top margin" },
  { CONNECTOR, "bottom margin" },
  { CRTC, "DEGAMMA_LUT" },
  { CRTC, "CTM" },
  { CRTC, "GAMMA_LUT" },
  { PLANE, "rotation", NULL, DRM_MODE_ROTATE_0 },
};

typedef struct
{
  guint32 object, property; /* 0 if it was not changed */
  guint64 value;
  /* The kernel frees a blob that we displace, so its id is not enough. */
  drmModePropertyBlobRes *blob;
} Setting;

struct _DlpKmsState
{
  gint fd;
  guint32 crtc_id;
  drmModeCrtc *crtc;
  GArray *connectors;
  Setting settings[G_N_ELEMENTS (exact)];
  guint16 *gamma; /* red, green and blue ramps, on a driver with no GAMMA_LUT */
};

static gboolean
has_property (gint fd, guint32 object, const gchar *name)
{
  guint64 value;
  g_autoptr (drmModePropertyRes) property =
      dlp_kms_get_property (fd, object, name, &value);

  return property != NULL;
}

static gboolean
find_choice (const drmModePropertyRes *property, const gchar *name,
    guint64 *value)
{
  for (gint i = 0; i < property->count_enums; i++)
    if (g_str_equal (property->enums[i].name, name)) {
      *value = property->enums[i].value;
      return TRUE;
    }
  return FALSE;
}

/* FALSE if the driver has the property, but will not take the value. */
static gboolean
make_exact (DlpKmsState *state, guint index, guint32 object)
{
  guint64 old, wanted = exact[index].value;
  g_autoptr (drmModePropertyRes) property =
      dlp_kms_get_property (state->fd, object, exact[index].name, &old);
  g_autoptr (drmModePropertyBlobRes) blob = NULL;

  if (!property)
    return TRUE;
  if (exact[index].choice &&
      !find_choice (property, exact[index].choice, &wanted))
    return FALSE;
  if (old == wanted)
    return TRUE;

  if (property->flags & DRM_MODE_PROP_BLOB)
    blob = drmModeGetPropertyBlob (state->fd, old);
  if (drmModeObjectSetProperty (state->fd, object, DRM_MODE_OBJECT_ANY,
          property->prop_id, wanted) != 0)
    return FALSE;
  state->settings[index] =
      (Setting){ object, property->prop_id, old, g_steal_pointer (&blob) };
  return TRUE;
}

static void
straighten_gamma (DlpKmsState *state)
{
  gsize size = state->crtc->gamma_size;
  guint16 *old = g_new (guint16, 3 * size);
  guint16 *ramp = g_new (guint16, size);

  for (gsize i = 0; i < size; i++)
    ramp[i] = i * G_MAXUINT16 / (size - 1);
  if (drmModeCrtcGetGamma (state->fd, state->crtc_id, size, old, old + size,
          old + 2 * size) == 0 &&
      drmModeCrtcSetGamma (state->fd, state->crtc_id, size, ramp, ramp, ramp) ==
          0)
    state->gamma = g_steal_pointer (&old);
  g_free (old);
  g_free (ramp);
}

DlpKmsState *
dlp_kms_take_over (gint fd, const DlpKmsOutput *output, gchar **inexact)
{
  const guint32 objects[] = { output->connector, output->crtc, output->plane };
  DlpKmsState *state = g_new0 (DlpKmsState, 1);

  state->fd = fd;
  state->crtc_id = output->crtc;
  state->crtc = drmModeGetCrtc (fd, output->crtc);
  state->connectors = dlp_kms_list_driven (fd, output->crtc);

  *inexact = NULL;
  for (guint i = 0; i < G_N_ELEMENTS (exact); i++)
    if (!make_exact (state, i, objects[exact[i].owner]) && !*inexact)
      *inexact = g_strdup_printf ("the %s driver would not change \"%s\"",
          output->info.driver, exact[i].name);
  if (state->crtc && state->crtc->gamma_size > 1 &&
      !has_property (fd, output->crtc, "GAMMA_LUT"))
    straighten_gamma (state);

  if (!*inexact && output->type == DRM_MODE_CONNECTOR_HDMIA &&
      !has_property (fd, output->connector, "Broadcast RGB"))
    *inexact = g_strdup_printf ("the %s driver has no \"Broadcast RGB\" "
                                "setting, and may send limited range over HDMI",
        output->info.driver);
  return state;
}

static void
restore_setting (gint fd, const Setting *setting)
{
  guint32 blob = 0;

  if (setting->blob)
    drmModeCreatePropertyBlob (fd, setting->blob->data, setting->blob->length,
        &blob);
  drmModeObjectSetProperty (fd, setting->object, DRM_MODE_OBJECT_ANY,
      setting->property, setting->blob ? blob : setting->value);
  if (blob)
    drmModeDestroyPropertyBlob (fd, blob);
  drmModeFreePropertyBlob (setting->blob);
}

void
dlp_kms_restore (DlpKmsState *state)
{
  drmModeCrtc *crtc = state->crtc;

  for (guint i = 0; i < G_N_ELEMENTS (exact); i++)
    if (state->settings[i].property)
      restore_setting (state->fd, &state->settings[i]);
  if (state->gamma)
    drmModeCrtcSetGamma (state->fd, state->crtc_id, crtc->gamma_size,
        state->gamma, state->gamma + crtc->gamma_size,
        state->gamma + 2 * crtc->gamma_size);

  /* Off if it was off, or if the framebuffer that it showed has gone. */
  if (!crtc || !crtc->mode_valid ||
      drmModeSetCrtc (state->fd, state->crtc_id, crtc->buffer_id, crtc->x,
          crtc->y, &g_array_index (state->connectors, guint32, 0),
          state->connectors->len, &crtc->mode) != 0)
    drmModeSetCrtc (state->fd, state->crtc_id, 0, 0, 0, NULL, 0, NULL);

  drmModeFreeCrtc (crtc);
  g_array_unref (state->connectors);
  g_free (state->gamma);
  g_free (state);
}
