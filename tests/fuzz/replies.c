/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Runs a driver against its model. The first byte chooses the board and the
 * access, and the rest garble the chip's replies. */

#include "ext/sink/emulation.h"
#include "tests/check/common/faultyports.h"
#include "tests/fuzz/fuzz.h"

static void
drop_message (DlpHost *host, GstMessage *message)
{
  gst_message_unref (message);
}

static void
count_nothing (DlpHost *host, const gchar *counter, guint64 more)
{
}

static void
yield_to_nobody (DlpHost *host)
{
}

static void
ignore_broken_rule (const gchar *text, gpointer unused)
{
}

static void
play (DlpController *chip)
{
  const DlpControllerClass *klass = chip->klass;
  GstDlpControlFlags supported = klass->get_supported (chip->settings);
  DlpControlState wanted = DLP_CONTROL_STATE_INIT;
  g_autoptr (GstCaps) caps = gst_caps_fixate (klass->get_caps (chip));
  GError *error = NULL;

  wanted.parked = (supported & GST_DLP_CONTROL_PARKED) != 0;
  if (supported & GST_DLP_CONTROL_LED_RED)
    wanted.led_level[0] = 0.5;
  check_outcome (dlp_controller_apply (chip, &wanted, supported, &error),
      &error);
  check_outcome (klass->configure (chip, caps, NULL, &error), &error);
  if (chip->poll_interval)
    check_outcome (klass->poll (chip, &error), &error);
}

static void
use (DlpController *chip)
{
  const DlpControllerClass *klass = chip->klass;
  g_autoptr (GstStructure) status = gst_structure_new_empty ("status");
  GError *error = NULL;

  if (!check_outcome (klass->open (chip, &error), &error))
    return;
  if (klass->describe)
    check_outcome (klass->describe (chip, status, &error), &error);
  if (chip->access == DLP_ACCESS_PLAY)
    play (chip);
  if (klass->stop)
    check_outcome (klass->stop (chip, DLP_ON_STOP_POWER_OFF, &error), &error);
}

static void
fuzz (GBytes *input)
{
  static const gchar *const boards[] = { "dlpdlcr2000evm", "pico-kit",
    "discovery4100", "lightcrafter6500" };
  gsize size;
  const guint8 *data = g_bytes_get_data (input, &size);

  if (size == 0)
    return;

  g_autoptr (DlpBoard) board =
      dlp_board_load (boards[data[0] % G_N_ELEMENTS (boards)], NULL, NULL);
  DlpModelConfig config = dlp_emulation_config (board);
  config.warn = ignore_broken_rule;
  g_autoptr (DlpModel) model = dlp_model_new (board->controller->name, &config);
  DlpHost host = { NULL, drop_message, count_nothing, yield_to_nobody };
  FaultyPorts faulty;

  faulty_ports_init (&faulty, dlp_model_get_ports (model));
  faulty.noise = data + 1;
  faulty.noise_size = size - 1;
  DlpController *chip = dlp_controller_new (board->controller, board->settings,
      &faulty.ports, &host, data[0] / G_N_ELEMENTS (boards) % 3);
  use (chip);
  dlp_controller_free (chip);
  g_assert_cmpuint (faulty.open_ports, ==, 0);
}
