/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The parts of the KMS port. */

#pragma once

#include "ext/ports/backends.h"
#include "ext/ports/discover.h"

#include <xf86drm.h>
#include <xf86drmMode.h>

G_BEGIN_DECLS

G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeRes, drmModeFreeResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeConnector, drmModeFreeConnector)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeEncoder, drmModeFreeEncoder)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeCrtc, drmModeFreeCrtc)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePlaneRes, drmModeFreePlaneResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePlane, drmModeFreePlane)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePropertyRes, drmModeFreeProperty)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePropertyBlobRes, drmModeFreePropertyBlob)

/* Finding the output (kmsoutputs.c). */

/* An open device. It is counted, as buffers may outlive the port. */
typedef struct
{
  gint fd;
  gchar *path;
} DlpKmsCard;

DlpKmsCard *dlp_kms_card_open (const gchar *path, GError **error);
DlpKmsCard *dlp_kms_card_ref (DlpKmsCard *card);
void dlp_kms_card_unref (DlpKmsCard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpKmsCard, dlp_kms_card_unref)

typedef struct
{
  DlpOutputInfo info;
  drmModeModeInfo *drm_modes; /* one for each of info.modes */
  guint32 connector, type;
  guint32 crtc; /* the one that drives it, else a free one, else 0 */
  guint32 plane; /* that CRTC's primary plane, or 0 if the driver has none */
  guint32 fourcc; /* the best that the plane takes, or 0 */
  GstVideoFormat format;
} DlpKmsOutput;

DlpKmsOutput *dlp_kms_find_output (const DlpVideoConfig *config,
    GError **error);
void dlp_kms_output_free (DlpKmsOutput *output);

/* The ids of the connectors that @crtc drives now. */
GArray *dlp_kms_list_driven (gint fd, guint32 crtc);

/* NULL if @object has no such property. */
drmModePropertyRes *dlp_kms_get_property (gint fd, guint32 object,
    const gchar *name, guint64 *value);

/* What we change on a display, and put back (kmsstate.c). */

typedef struct _DlpKmsState DlpKmsState;

/* Notes the output's state, and turns off whatever would alter pixel values or
 * positions. @inexact gets why that fell short, or NULL. */
DlpKmsState *dlp_kms_take_over (gint fd, const DlpKmsOutput *output,
    gchar **inexact);

/* Frees @state. */
void dlp_kms_restore (DlpKmsState *state);

/* Scan-out buffers (kmsbuffers.c). */

/* A black frame with video meta. */
GstBuffer *dlp_kms_buffer_new (DlpKmsCard *card, guint32 fourcc,
    const GstVideoInfo *info, GError **error);

/* The framebuffer that shows @buffer as it is, or 0 if it must be copied. */
guint32 dlp_kms_buffer_get_id (GstBuffer *buffer, const DlpKmsCard *card,
    const DlpVideoMode *mode);

GstBufferPool *dlp_kms_pool_new (DlpKmsCard *card, guint32 fourcc,
    GstVideoFormat format);

G_END_DECLS
