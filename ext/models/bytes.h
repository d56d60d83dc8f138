/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Numbers of up to four bytes in messages. GST_READ_UINT32_BE() and its kin
 * cast the pointer, which is undefined at an odd address. */

#pragma once

#include <glib.h>

static inline guint32
dlp_bytes_get_le (const guint8 *data, guint size)
{
  guint32 value = 0;

  for (guint i = 0; i < size; i++)
    value |= (guint32) data[i] << 8 * i;
  return value;
}

static inline guint32
dlp_bytes_get_be (const guint8 *data, guint size)
{
  return GUINT32_SWAP_LE_BE (dlp_bytes_get_le (data, size)) >> (32 - 8 * size);
}

static inline void
dlp_bytes_put_le (guint8 *data, guint size, guint32 value)
{
  for (guint i = 0; i < size; i++)
    data[i] = value >> 8 * i;
}

static inline void
dlp_bytes_put_be (guint8 *data, guint size, guint32 value)
{
  dlp_bytes_put_le (data, size, GUINT32_SWAP_LE_BE (value << (32 - 8 * size)));
}
