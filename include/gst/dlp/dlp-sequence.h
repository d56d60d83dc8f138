/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/dlp/dlp-bitplanes.h>
#include <gst/dlp/dlp-control.h>
#include <gst/dlp/dlp-dmd.h>

G_BEGIN_DECLS

/**
 * GstDlpResetMode:
 * @GST_DLP_RESET_MODE_GLOBAL: all blocks together
 * @GST_DLP_RESET_MODE_QUAD: four blocks at a time
 * @GST_DLP_RESET_MODE_DUAL: two blocks at a time
 * @GST_DLP_RESET_MODE_SINGLE: one block at a time
 *
 * How many blocks of mirrors one reset moves.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_RESET_MODE_GLOBAL,
  GST_DLP_RESET_MODE_QUAD,
  GST_DLP_RESET_MODE_DUAL,
  GST_DLP_RESET_MODE_SINGLE,
} GstDlpResetMode;

/**
 * GstDlpOperationType:
 * @GST_DLP_OPERATION_LEDS: light these LEDs and no others
 * @GST_DLP_OPERATION_RESET: make the mirrors of these blocks take up their
 *   memory
 * @GST_DLP_OPERATION_CLEAR: zero the memory of one block
 * @GST_DLP_OPERATION_LOAD: write rows of a plane to memory, one a cycle, from
 *   the top
 *
 * What a #GstDlpOperation does.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_OPERATION_LEDS,
  GST_DLP_OPERATION_RESET,
  GST_DLP_OPERATION_CLEAR,
  GST_DLP_OPERATION_LOAD,
} GstDlpOperationType;

/**
 * GstDlpOperation:
 * @type: what it does
 * @cycle: the row cycle in which it starts, from the start of the frame
 * @n_cycles: the row cycles it takes: for a load its rows, for a clear also the
 *   idle cycles that must follow, for a reset 1, for LEDs 0
 * @block: the first block of a reset, clear or load
 * @n_blocks: the number of blocks
 * @row: the first row of those blocks
 * @n_rows: the rows in those blocks
 * @channel: a load's channel
 * @plane: a load's plane; 0 is the most significant
 * @leds: the LEDs that are lit from this cycle on
 *
 * One timed step of a #GstDlpSequence. Fields that do not apply are 0.
 *
 * Since: 0.1
 */
typedef struct _GstDlpOperation GstDlpOperation;

struct _GstDlpOperation
{
  GstDlpOperationType type;
  guint64 cycle;
  guint n_cycles;
  guint block;
  guint n_blocks;
  guint row;
  guint n_rows;
  guint channel;
  guint plane;
  GstDlpLeds leds;

  /*< private >*/
  gpointer _gst_reserved[GST_PADDING];
};

/**
 * GstDlpSlotTiming:
 * @GST_DLP_SLOT_TIMING_MIRRORS: under steady light, from one reset to the next
 * @GST_DLP_SLOT_TIMING_CLEAR: likewise, but shorter than a load, so that only a
 *   clear can end it
 * @GST_DLP_SLOT_TIMING_LEDS: by a pulse of light on mirrors at rest
 *
 * What sets the length of a #GstDlpSlot.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_SLOT_TIMING_MIRRORS,
  GST_DLP_SLOT_TIMING_CLEAR,
  GST_DLP_SLOT_TIMING_LEDS,
} GstDlpSlotTiming;

/**
 * GstDlpSlot:
 * @channel: the channel
 * @plane: the plane; 0 is the most significant
 * @leds: the LEDs that light it
 * @timing: what sets its length
 * @start: when it starts in the top row, from the start of the frame
 * @duration: how long it lasts, which is the same in every row
 *
 * A stretch of time for which one plane is lit. The last one may run on while
 * the next frame's first plane is loaded.
 *
 * Since: 0.1
 */
typedef struct _GstDlpSlot GstDlpSlot;

struct _GstDlpSlot
{
  guint channel;
  guint plane;
  GstDlpLeds leds;
  GstDlpSlotTiming timing;
  GstClockTime start;
  GstClockTime duration;

  /*< private >*/
  gpointer _gst_reserved[GST_PADDING];
};

/**
 * GstDlpSequenceError:
 * @GST_DLP_SEQUENCE_ERROR_TOO_FAST: the planes do not fit in a frame
 * @GST_DLP_SEQUENCE_ERROR_SHARES: the colour shares make no sense
 *
 * Why there is no plan.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_SEQUENCE_ERROR_TOO_FAST,
  GST_DLP_SEQUENCE_ERROR_SHARES,
} GstDlpSequenceError;

#define GST_DLP_SEQUENCE_ERROR (gst_dlp_sequence_error_quark ())
GST_DLP_API
GQuark gst_dlp_sequence_error_quark (void);

typedef struct _GstDlpSequence GstDlpSequence;

#define GST_TYPE_DLP_SEQUENCE (gst_dlp_sequence_get_type ())
GST_DLP_API
GType gst_dlp_sequence_get_type (void);

GST_DLP_API
GstDlpSequence *gst_dlp_sequence_new (GstDlpDmd dmd, GstDlpResetMode mode,
    GstDlpBitplanesFormat format, guint depth, const gdouble *shares,
    gint fps_n, gint fps_d, GError **error);

GST_DLP_API
gdouble gst_dlp_sequence_find_max_rate (GstDlpDmd dmd, GstDlpResetMode mode,
    GstDlpBitplanesFormat format, guint depth, const gdouble *shares);

GST_DLP_API
GstDlpSequence *gst_dlp_sequence_ref (GstDlpSequence *sequence);

GST_DLP_API
void gst_dlp_sequence_unref (GstDlpSequence *sequence);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstDlpSequence, gst_dlp_sequence_unref)

GST_DLP_API
gboolean gst_dlp_sequence_is_ideal (const GstDlpSequence *sequence);

GST_DLP_API
GstClockTime gst_dlp_sequence_get_duration (const GstDlpSequence *sequence);

GST_DLP_API
guint64 gst_dlp_sequence_get_n_cycles (const GstDlpSequence *sequence);

GST_DLP_API
gdouble gst_dlp_sequence_get_efficiency (const GstDlpSequence *sequence);

GST_DLP_API
GstClockTime
gst_dlp_sequence_get_shortest_pulse (const GstDlpSequence *sequence);

GST_DLP_API
guint gst_dlp_sequence_get_n_operations (const GstDlpSequence *sequence);

GST_DLP_API
gboolean gst_dlp_sequence_get_operation (const GstDlpSequence *sequence,
    guint index, GstDlpOperation *operation);

GST_DLP_API
guint gst_dlp_sequence_get_n_slots (const GstDlpSequence *sequence);

GST_DLP_API
gboolean gst_dlp_sequence_get_slot (const GstDlpSequence *sequence, guint index,
    GstDlpSlot *slot);

GST_DLP_API
GstClockTime gst_dlp_sequence_get_slot_start (const GstDlpSequence *sequence,
    guint index, guint row);

GST_DLP_API
gchar *gst_dlp_sequence_to_string (const GstDlpSequence *sequence);

GST_DLP_API
gchar *gst_dlp_sequence_to_svg (const GstDlpSequence *sequence);

G_END_DECLS
