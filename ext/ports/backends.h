/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the system's ports share. Not for use outside this folder. */

#pragma once

#include "ext/ports/ports.h"

G_BEGIN_DECLS

DlpVideoPort *dlp_kms_open (const DlpVideoConfig *config, GError **error);
DlpVideoPort *dlp_fbdev_open (const DlpVideoConfig *config, GError **error);
DlpI2cPort *dlp_i2c_open (const DlpI2cConfig *config, GError **error);
DlpLinePort *dlp_line_open (const DlpLineConfig *config, GError **error);
DlpUsbPort *dlp_usb_open (const DlpUsbConfig *config, GError **error);
DlpHidPort *dlp_hid_open (const DlpUsbConfig *config, GError **error);
DlpStreamPort *dlp_stream_open (const gchar *path, GError **error);
DlpStreamPort *dlp_stream_device_open (const gchar *path, GError **error);

/* One line of a DlpLineConfig, with no "!". */
DlpLinePort *dlp_gpio_open (const gchar *line, DlpLineStart start,
    gboolean inverted, GError **error);

/* Errors. Each function sets @error and returns FALSE. */

gboolean dlp_fail (GError **error, DlpPortError code, const gchar *format, ...)
    G_GNUC_PRINTF (3, 4);
/* For the errno @number of an open(). @if_missing is the cure for that case. */
gboolean dlp_fail_open (GError **error, gint number, const gchar *path,
    const gchar *if_missing);
/* For the errno @number of a later call. @action is such as "write to". */
gboolean dlp_fail_io (GError **error, gint number, const gchar *action,
    const gchar *path);

/* Keeps other users of gst-dlp off a device until @fd is closed. */
gboolean dlp_claim (gint fd, const gchar *path, GError **error);

/* Waits. */

/* The monotonic time at which @timeout has passed. */
gint64 dlp_deadline (gint64 timeout);

/* Waits for poll() @events on @fd, which may be -1. Returns those that came, 0
 * at the deadline, or -1 if cancelled. */
gint dlp_wait (gint fd, gshort events, gint64 deadline,
    GCancellable *cancellable, GError **error);

/* As dlp_wait(), with the deadline an error: @path's reader has stalled. */
gboolean dlp_stream_wait (gint fd, gshort events, gint64 deadline,
    const gchar *path, GCancellable *cancellable, GError **error);

/* Files. */

/* The paths that match, with card2 before card10. */
GStrv dlp_glob (const gchar *pattern);

/* A sysfs attribute without its line end; empty if it cannot be read. */
gchar *dlp_read_attribute (const gchar *folder, const gchar *name);

/* The last part of the path that @folder/@name leads to; empty if none. */
gchar *dlp_read_link_name (const gchar *folder, const gchar *name);

/* The sysfs folder of an open character device, which goes on an unplug. */
gchar *dlp_sysfs_folder (gint fd);

/* Video. */

/* For DlpVideoPort.inexact, as far as @format is the cause. */
const gchar *dlp_why_inexact (GstVideoFormat format);

/* Checks that @info describes frames that fill @mode in @format. */
gboolean dlp_check_frame (const GstVideoInfo *info, GstVideoFormat format,
    const DlpVideoMode *mode, const gchar *path, GError **error);

/* Copies a frame of packed pixels into rows @pitch bytes apart. The bits of
 * @opaque are set in each 32-bit pixel. */
gboolean dlp_copy_frame (GstBuffer *buffer, const GstVideoInfo *info,
    guint8 *rows, gsize pitch, guint32 opaque, GError **error);

G_END_DECLS
