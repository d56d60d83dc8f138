/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc900/messages.h"

#include <string.h>

#define FLAG_READ 0x80
#define FLAG_REPLY 0x40
#define FLAG_FAILED 0x20
#define HEADER_SIZE 4
#define MAX_MESSAGE 512
#define REPLY_TIMEOUT (2 * G_TIME_SPAN_SECOND)
/* What the longest reply, come too late for an earlier command, can leave. */
#define MAX_STALE_REPORTS (MAX_MESSAGE / DLP_HID_REPORT_SIZE)

/* Of a reply that goes on, the size is the part that we use. */
static const struct
{
  guint16 number;
  guint8 size;
  const gchar *name;
} commands[] = {
  [DLPC900_ERROR_CODE] = { 0x0100, 1, "error code" },
  [DLPC900_POWER] = { 0x0200, 1, "power" },
  [DLPC900_VERSIONS] = { 0x0205, 4, "version" },
  [DLPC900_DMD_ID] = { 0x0206, 1, "DMD id" },
  [DLPC900_PARK] = { 0x0609, 1, "park" },
  [DLPC900_LED_CURRENTS] = { 0x0b01, 3, "LED current" },
  [DLPC900_CROP] = { 0x1000, 16, "crop" },
  [DLPC900_FLIP_X] = { 0x1008, 1, "long-axis flip" },
  [DLPC900_FLIP_Y] = { 0x1009, 1, "short-axis flip" },
  [DLPC900_CURTAIN] = { 0x1100, 6, "curtain colour" },
  [DLPC900_TEST_PATTERN] = { 0x1203, 1, "test pattern" },
  [DLPC900_TEST_COLOURS] = { 0x1204, 12, "test pattern colour" },
  [DLPC900_SOURCE] = { 0x1a00, 1, "input source" },
  [DLPC900_RECEIVER] = { 0x1a01, 1, "receiver" },
  [DLPC900_PIXEL_FORMAT] = { 0x1a02, 1, "pixel format" },
  [DLPC900_PORT] = { 0x1a03, 1, "port and clock" },
  [DLPC900_LED_ENABLE] = { 0x1a07, 1, "LED enable" },
  [DLPC900_HARDWARE_STATUS] = { 0x1a0a, 1, "hardware status" },
  [DLPC900_MAIN_STATUS] = { 0x1a0c, 1, "main status" },
  [DLPC900_MODE] = { 0x1a1b, 1, "display mode" },
  [DLPC900_TRIGGER_OUT_1] = { 0x1a1d, 5, "trigger out 1" },
  [DLPC900_TRIGGER_OUT_2] = { 0x1a1e, 5, "trigger out 2" },
  [DLPC900_SEQUENCE] = { 0x1a24, 1, "sequence control" },
  [DLPC900_INVERT] = { 0x1a30, 1, "invert" },
  [DLPC900_LUT_SIZE] = { 0x1a31, 6, "look-up table size" },
  [DLPC900_LUT_ENTRY] = { 0x1a34, 12, "look-up table entry" },
};

#define RESTART "Switch the board off and on"

static const struct
{
  guint8 code;
  const gchar *reason, *cure;
} refusals[] = {
  { 1, "a batch file has a bad checksum", "Install its firmware again" },
  { 2, "a device has failed", RESTART },
  { 3, "the command is unknown", "Update its firmware" },
  { 4, "the controller does not match the DMD", "Install this DMD's firmware" },
  { 5, "not allowed in this display mode", RESTART },
  { 6, "a parameter is bad", "Check the board profile" },
  { 7, "an item is not present", RESTART },
  { 8, "it is out of memory", RESTART },
  { 9, "the compression type is bad", RESTART },
  { 10, "a bit position is out of range", RESTART },
  { 11, "the image is not in its flash", RESTART },
  { 12, "the dark time is out of range", "Change pattern-dark-time" },
  { 13, "a signal's delay is out of range", "Change the trigger's delays" },
  { 14, "the exposure is out of range", "Change pattern-exposure" },
  { 15, "a pattern number is out of range", RESTART },
  { 16, "a pattern's definition is bad", "Change the depth or the timing" },
  { 17, "an image address is out of range", RESTART },
  { 255, "an internal error", RESTART },
};

static gboolean
fail_reply (Dlpc900Link *link, Dlpc900Command command, GError **error)
{
  g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_FAILED,
      "The DLPC900 at %s gave a garbled reply to the %s command. Close other "
      "programs that use the board, or switch it off and on",
      link->port->port.name, commands[command].name);
  return FALSE;
}

static gboolean
receive (Dlpc900Link *link, guint8 *report, GError **error)
{
  GError *failure = NULL;

  if (link->port->read (link->port, report, REPLY_TIMEOUT, link->cancellable,
          &failure))
    return TRUE;
  if (!g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    link->owed_flags = link->owed_reports = 0;
  g_propagate_error (error, failure);
  return FALSE;
}

/* Gives the owed reply's first report, and drops the others. */
static gboolean
collect (Dlpc900Link *link, Dlpc900Command command, guint8 *reply,
    GError **error)
{
  guint8 rest[DLP_HID_REPORT_SIZE];

  for (guint stale = 0; link->owed_flags; stale++) {
    if (stale > MAX_STALE_REPORTS) {
      link->owed_flags = 0;
      return fail_reply (link, command, error);
    }
    if (!receive (link, reply, error))
      return FALSE;
    if (reply[1] != link->sequence ||
        (reply[0] & (FLAG_READ | FLAG_REPLY)) != link->owed_flags)
      continue;

    gint size = HEADER_SIZE + GST_READ_UINT16_LE (reply + 2);
    link->owed_flags = 0;
    if ((reply[0] & (FLAG_READ | FLAG_FAILED)) == FLAG_READ &&
        size <= MAX_MESSAGE)
      link->owed_reports = (size - 1) / DLP_HID_REPORT_SIZE;
  }
  for (; link->owed_reports > 0; link->owed_reports--) {
    if (!receive (link, rest, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
send_request (Dlpc900Link *link, Dlpc900Command command, const guint8 *data,
    GError **error)
{
  guint8 flags = data ? FLAG_REPLY : FLAG_REPLY | FLAG_READ;
  guint8 size = data ? commands[command].size : 0;
  guint8 request[DLP_HID_REPORT_SIZE] = { flags, ++link->sequence, 2 + size };

  GST_WRITE_UINT16_LE (request + HEADER_SIZE, commands[command].number);
  if (data)
    memcpy (request + HEADER_SIZE + 2, data, size);
  if (!link->port->write (link->port, request, error))
    return FALSE;
  link->owed_flags = flags;
  return TRUE;
}

/* Writes @data, or reads if there is none. Gives the reply's first report. */
static gboolean
exchange (Dlpc900Link *link, Dlpc900Command command, const guint8 *data,
    guint8 *reply, GError **error)
{
  /* The chip has one buffer, so a cancelled command's reply comes first. If it
   * is lost, this command must be tried all the same: it may be a park. */
  while (!g_cancellable_set_error_if_cancelled (link->cancellable, error)) {
    if (!link->owed_flags && !link->owed_reports)
      return send_request (link, command, data, error) &&
          collect (link, command, reply, error);
    collect (link, command, reply, NULL);
  }
  return FALSE;
}

static gboolean
explain_refusal (Dlpc900Link *link, Dlpc900Command command, GError **error)
{
  const gchar *reason = "it gives no known reason", *cure = RESTART;
  guint8 reply[DLP_HID_REPORT_SIZE], code = 0;

  if (exchange (link, DLPC900_ERROR_CODE, NULL, reply, NULL) &&
      !(reply[0] & FLAG_FAILED) && GST_READ_UINT16_LE (reply + 2) > 0)
    code = reply[HEADER_SIZE];
  else if (g_cancellable_set_error_if_cancelled (link->cancellable, error))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (refusals); i++) {
    if (refusals[i].code == code) {
      reason = refusals[i].reason;
      cure = refusals[i].cure;
    }
  }
  g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_REFUSED,
      "The DLPC900 at %s refused the %s command (%04X): %s (code %u). %s",
      link->port->port.name, commands[command].name, commands[command].number,
      reason, code, cure);
  return FALSE;
}

gboolean
dlpc900_read (Dlpc900Link *link, Dlpc900Command command, guint8 *data,
    GError **error)
{
  guint8 reply[DLP_HID_REPORT_SIZE];

  if (!exchange (link, command, NULL, reply, error))
    return FALSE;
  if (reply[0] & FLAG_FAILED)
    return explain_refusal (link, command, error);

  gint size = HEADER_SIZE + GST_READ_UINT16_LE (reply + 2);
  if (size < HEADER_SIZE + commands[command].size || size > MAX_MESSAGE)
    return fail_reply (link, command, error);
  memcpy (data, reply + HEADER_SIZE, commands[command].size);
  return TRUE;
}

/* An acknowledgement's length is not documented, so only its flags count. */
gboolean
dlpc900_write (Dlpc900Link *link, Dlpc900Command command, const guint8 *data,
    GError **error)
{
  guint8 reply[DLP_HID_REPORT_SIZE];

  return exchange (link, command, data, reply, error) &&
      (!(reply[0] & FLAG_FAILED) || explain_refusal (link, command, error));
}

gboolean
dlpc900_write_byte (Dlpc900Link *link, Dlpc900Command command, guint8 value,
    GError **error)
{
  return dlpc900_write (link, command, (guint8[DLPC900_MAX_DATA]){ value },
      error);
}

gboolean
dlpc900_write_words (Dlpc900Link *link, Dlpc900Command command,
    const guint16 *words, GError **error)
{
  guint8 data[DLPC900_MAX_DATA];

  for (guint i = 0; i < commands[command].size / 2u; i++)
    GST_WRITE_UINT16_LE (data + 2 * i, words[i]);
  return dlpc900_write (link, command, data, error);
}
