/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsim's side of the allocation queries. */

#pragma once

#include <gst/gst.h>

/* Tells upstream how many of its frames we hold. */
void dlp_sim_allocation_propose (GstQuery *query);

/* Makes the query's first pool one that suits its caps. */
gboolean dlp_sim_allocation_decide (GstQuery *query);
