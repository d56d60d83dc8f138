/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Learns what the sink would make of an output's modes. The board's own driver
 * starts on the chip's model, with a stand-in for the output, so that its
 * choice and its limits are not written down twice. */

#include "ext/sink/emulation.h"
#include "ext/tool/doctor/doctor.h"

typedef struct
{
  DlpPorts ports;
  DlpVideoPort output;
  DlpHost host;
  DlpPorts *model;
  DlpVideoPort *signal; /* the model's own output */
  DlpFacts *facts;
} Stage;

#define STAGE_OF(pointer, member) \
  ((Stage *) ((gchar *) (pointer) -G_STRUCT_OFFSET (Stage, member)))

/* A driver may wait for its chip to see a signal, so the model gets one. */
static gboolean
note_mode (DlpVideoPort *port, const DlpVideoMode *mode, GError **error)
{
  Stage *stage = STAGE_OF (port, output);

  stage->facts->mode = *mode;
  return stage->signal->set_mode (stage->signal, stage->signal->modes, error);
}

static gboolean
show_nothing (DlpVideoPort *port, GstBuffer *frame, const GstVideoInfo *info,
    guint64 *vblank, GCancellable *cancellable, GError **error)
{
  if (vblank)
    *vblank = 0;
  return TRUE;
}

static void
keep_open (DlpPort *port)
{
}

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  Stage *stage = (Stage *) ports;

  if (!stage->signal)
    stage->signal = stage->model->open_video (stage->model, config, error);
  return stage->signal ? &stage->output : NULL;
}

#define PASS_TO_MODEL(Port, open, Config) \
  static Port *open (DlpPorts *ports, const Config *config, GError **error) \
  { \
    DlpPorts *model = ((Stage *) ports)->model; \
    return model->open (model, config, error); \
  }
PASS_TO_MODEL (DlpI2cPort, open_i2c, DlpI2cConfig)
PASS_TO_MODEL (DlpLinePort, open_line, DlpLineConfig)
PASS_TO_MODEL (DlpUsbPort, open_usb, DlpUsbConfig)
PASS_TO_MODEL (DlpHidPort, open_hid, DlpUsbConfig)
PASS_TO_MODEL (DlpStreamPort, open_stream, gchar)

static void
note_warning (DlpHost *host, GstMessage *message)
{
  g_autoptr (GError) warning = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &warning, NULL);
    g_ptr_array_add (STAGE_OF (host, host)->facts->mode_warnings,
        g_strdup (warning->message));
  }
  gst_message_unref (message);
}

static void
ignore_count (DlpHost *host, const gchar *counter, guint64 more)
{
}

static void
never_yield (DlpHost *host)
{
}

static void
ignore_rule (const gchar *text, gpointer user_data)
{
}

/* As for a stream of no fixed rate, in the video format that suits best. */
static void
configure_video (DlpController *controller, GError **error)
{
  g_autoptr (GstCaps) all = controller->klass->get_caps (controller);
  g_autoptr (GstCaps) raw = gst_caps_new_empty_simple ("video/x-raw");
  g_autoptr (GstCaps) caps =
      gst_caps_intersect_full (all, raw, GST_CAPS_INTERSECT_FIRST);

  if (gst_caps_is_empty (caps))
    return;
  caps = gst_caps_fixate (caps);
  controller->klass->configure (controller, caps, NULL, error);
}

void
dlp_facts_rehearse (DlpFacts *facts, const DlpVideoPort *output)
{
  const DlpBoard *board = facts->board;
  DlpModelConfig config = dlp_emulation_config (board);

  config.warn = ignore_rule;
  g_autoptr (DlpModel) model = dlp_model_new (board->controller->name, &config);
  Stage stage = {
    .ports = { dlp_model_get_ports (model)->clock, open_video, open_i2c,
        open_line, open_usb, open_hid, open_stream },
    .output = { { output->port.name, keep_open }, output->format, output->modes,
        output->n_modes, output->ddc_device, output->inexact, note_mode,
        .show = show_nothing },
    .host = { NULL, note_warning, ignore_count, never_yield },
    .model = dlp_model_get_ports (model),
    .facts = facts,
  };
  DlpController *controller = dlp_controller_new (board->controller,
      board->settings, &stage.ports, &stage.host, DLP_ACCESS_PLAY);

  if (controller->klass->open (controller, &facts->mode_error))
    configure_video (controller, &facts->mode_error);
  dlp_controller_free (controller);
  dlp_port_close (stage.signal);
}
