/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/controller.h"

#include "ext/controllers/display.h"

/* DLP_DRIVERS(X) comes from the list in meson.build. */
#define DECLARE(name) extern const DlpControllerClass dlp_##name##_controller;
#define LIST(name) &dlp_##name##_controller,
#include "ext/controllers/drivers.h"

DLP_DRIVERS (DECLARE)
const DlpControllerClass *const dlp_controllers[] = { DLP_DRIVERS (LIST) NULL };

DlpController *
dlp_controller_new (const DlpControllerClass *klass,
    const DlpSettings *settings, DlpPorts *ports, DlpHost *host,
    DlpAccess access)
{
  DlpController *self = g_malloc0 (klass->size);

  *self = (DlpController){
    .klass = klass,
    .settings = settings,
    .ports = ports,
    .host = host,
    .access = access,
    .dmd = gst_dlp_dmd_get_info (dlp_settings_get_int (settings, "board.dmd")),
    .controls = DLP_CONTROL_STATE_INIT,
  };
  return self;
}

void
dlp_controller_free (DlpController *self)
{
  if (self->klass->close)
    self->klass->close (self);
  g_clear_pointer (&self->display, dlp_display_free);
  g_free (self);
}

gboolean
dlp_controller_apply (DlpController *self, const DlpControlState *wanted,
    GstDlpControlFlags force, GError **error)
{
  GstDlpControlFlags supported = self->klass->get_supported (self->settings);
  GstDlpControlFlags changed =
      (dlp_control_state_diff (wanted, &self->controls) | force |
          self->unsure) &
      supported;

  if (!dlp_control_state_check (wanted, supported, error))
    return FALSE;
  if (changed && self->klass->apply &&
      !self->klass->apply (self, wanted, changed, error)) {
    self->unsure = changed;
    return FALSE;
  }
  self->controls = *wanted;
  self->unsure = 0;
  return TRUE;
}

gint64
dlp_controller_now (DlpController *self)
{
  return self->ports->clock->now (self->ports->clock);
}

void
dlp_controller_wait (DlpController *self, gint64 microseconds)
{
  self->ports->clock->sleep (self->ports->clock, microseconds, NULL, NULL);
}

void
dlp_controller_yield (DlpController *self)
{
  self->host->yield (self->host);
}

void
dlp_controller_warn (DlpController *self, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autoptr (GError) warning = g_error_new_valist (GST_RESOURCE_ERROR,
      GST_RESOURCE_ERROR_SETTINGS, format, arguments);
  va_end (arguments);
  self->host->post (self->host,
      gst_message_new_warning (self->host->owner, warning, NULL));
}

void
dlp_controller_post (DlpController *self, GstStructure *fields)
{
  self->host->post (self->host,
      gst_message_new_element (self->host->owner, fields));
}

void
dlp_controller_progress (DlpController *self, GstProgressType type,
    const gchar *code, const gchar *text)
{
  self->host->post (self->host,
      gst_message_new_progress (self->host->owner, type, code, text));
}

void
dlp_controller_count (DlpController *self, const gchar *counter, guint64 more)
{
  self->host->count (self->host, counter, more);
}

void
dlp_controller_get_flips (DlpController *self, const DlpControlState *controls,
    gboolean *flip_x, gboolean *flip_y)
{
  *flip_x = dlp_direction_flips_x (controls->direction) !=
      dlp_settings_get_int (self->settings, "upright.flip-x");
  *flip_y = dlp_direction_flips_y (controls->direction) !=
      dlp_settings_get_int (self->settings, "upright.flip-y");
}

GstVideoOrientationMethod
dlp_controller_get_direction (DlpController *self, gboolean flip_x,
    gboolean flip_y)
{
  static const DlpControlState upright = DLP_CONTROL_STATE_INIT;
  gboolean upright_x, upright_y;

  dlp_controller_get_flips (self, &upright, &upright_x, &upright_y);
  if (flip_x != upright_x)
    return flip_y != upright_y ? GST_VIDEO_ORIENTATION_180
                               : GST_VIDEO_ORIENTATION_HORIZ;
  return flip_y != upright_y ? GST_VIDEO_ORIENTATION_VERT
                             : GST_VIDEO_ORIENTATION_IDENTITY;
}

gboolean
dlp_controller_refuse_test_pattern (DlpController *self,
    GstDlpTestPattern pattern, GError **error)
{
  g_autoptr (GEnumClass) patterns =
      g_type_class_ref (GST_TYPE_DLP_TEST_PATTERN);

  g_set_error (error, GST_DLP_CONTROL_ERROR, GST_DLP_CONTROL_ERROR_UNSUPPORTED,
      "The %s has no %s test pattern: try checkerboard", self->klass->name,
      g_enum_get_value (patterns, pattern)->value_nick);
  return FALSE;
}

gboolean
dlp_caps_are_patterns (const GstCaps *caps)
{
  gboolean patterns = FALSE;

  gst_structure_get_boolean (gst_caps_get_structure (caps, 0),
      GST_DLP_CAPS_FIELD_PATTERN, &patterns);
  return patterns;
}
