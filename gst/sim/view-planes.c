/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* view=planes: a contact sheet. Each channel starts a new line of tiles. */

#include "gst/sim/scene.h"

#define GLYPH_WIDTH 5
#define GLYPH_HEIGHT 7
#define PAPER 0.02f
#define INK 0.7f

/* The digits, then R, G and B: a byte a row. */
static const guint8 glyphs[][GLYPH_HEIGHT] = {
  { 14, 17, 17, 17, 17, 17, 14 },
  { 4, 12, 20, 4, 4, 4, 31 },
  { 14, 17, 1, 6, 8, 16, 31 },
  { 30, 1, 1, 14, 1, 1, 30 },
  { 2, 6, 10, 18, 31, 2, 2 },
  { 31, 16, 30, 1, 1, 1, 30 },
  { 14, 16, 16, 30, 17, 17, 14 },
  { 31, 1, 2, 2, 4, 4, 4 },
  { 14, 17, 17, 14, 17, 17, 14 },
  { 14, 17, 17, 15, 1, 1, 14 },
  { 30, 17, 17, 30, 18, 17, 17 },
  { 15, 16, 16, 19, 17, 17, 15 },
  { 30, 17, 17, 30, 17, 17, 30 },
};

/* Paler than the LEDs, since pure blue is hard to see. The last is for gray. */
static const DlpSimLight tints[] = { { 1, 0.1f, 0.08f }, { 0.1f, 1, 0.15f },
  { 0.1f, 0.3f, 1 }, { 1, 1, 1 } };

/* In pixels. A cell is a label above a tile, and a gap to their right. */
typedef struct
{
  gint dot; /* of a glyph */
  gint label_height, gap;
  gint n_columns, n_lines; /* of one channel */
  gint tile_width, tile_height;
  gint left, top;
} Sheet;

static Sheet
lay_out (const DlpSimScene *scene, gint n_columns)
{
  const GstDlpBitplanesInfo *layout = &scene->layout;
  gint width = scene->width, height = scene->height;
  gint dot = MAX (1, MIN (width, height) / 320);
  Sheet sheet = { dot, (GLYPH_HEIGHT + 4) * dot, 4 * dot, n_columns,
    MAX (1, ((gint) layout->depth + n_columns - 1) / n_columns) };
  gint n_lines = sheet.n_lines * layout->n_channels;
  gdouble aspect = (dlp_sim_is_diamond (scene->dmd) ? 2.0 : 1.0) *
      layout->width / layout->height;
  gint widest = (width - sheet.gap) / n_columns - sheet.gap;
  gint highest = (height - sheet.gap) / n_lines - sheet.label_height;

  sheet.tile_width = MAX (1, MIN (widest, highest * aspect));
  sheet.tile_height = MAX (1, MIN (highest, widest / aspect));
  sheet.left =
      MAX (0, width - n_columns * (sheet.tile_width + sheet.gap) + sheet.gap) /
      2;
  sheet.top = MAX (0,
                  height - sheet.gap -
                      n_lines * (sheet.tile_height + sheet.label_height)) /
      2;
  return sheet;
}

static void
paint (const DlpSimScene *scene, gint x, const DlpSimLight tint, gfloat amount)
{
  for (guint c = 0; c < 3 && x < (gint) scene->width; c++)
    scene->light[0][x][c] = tint[c] * amount;
}

/* The channel's letter and the bit's number, as in "R7". */
static void
draw_label_row (const DlpSimScene *scene, const Sheet *sheet, gint left,
    guint channel, guint bit, gint y)
{
  gint glyph_row = y / sheet->dot - 2;
  guint text[3], length = 0;

  if (glyph_row < 0 || glyph_row >= GLYPH_HEIGHT)
    return;
  if (scene->layout.n_channels == 3)
    text[length++] = 10 + channel;
  if (bit >= 10)
    text[length++] = bit / 10;
  text[length++] = bit % 10;

  for (gint x = 0; x < sheet->tile_width; x++) {
    guint place = x / sheet->dot / (GLYPH_WIDTH + 1);
    guint column = x / sheet->dot % (GLYPH_WIDTH + 1);

    if (place < length &&
        glyphs[text[place]][glyph_row] << column & 1 << (GLYPH_WIDTH - 1))
      paint (scene, left + x, tints[3], INK);
  }
}

/* Each pixel shows the share of its mirrors that are on. */
static void
draw_tile_row (DlpSimScene *scene, const Sheet *sheet, gint left, guint channel,
    guint plane, gint y)
{
  const GstDlpBitplanesInfo *layout = &scene->layout;
  guint top = y * layout->height / sheet->tile_height;
  guint bottom = MAX (top + 1, (y + 1) * layout->height / sheet->tile_height);
  guint16 *counts = scene->levels;

  memset (counts, 0, layout->width * sizeof *counts);
  for (guint from_y = top; from_y < bottom; from_y++) {
    scene->kernels->merge (scene->bytes[0],
        dlp_sim_scene_get_bits (scene, channel, plane, from_y), 0, 1,
        layout->width);
    for (guint x = 0; x < layout->width; x++)
      counts[x] += scene->bytes[0][x];
  }
  for (gint x = 0; x < sheet->tile_width; x++) {
    guint from = x * layout->width / sheet->tile_width, n_on = 0;
    guint to = MAX (from + 1, (x + 1) * layout->width / sheet->tile_width);

    for (guint from_x = from; from_x < to; from_x++)
      n_on += counts[from_x];
    paint (scene, left + x, tints[layout->n_channels == 3 ? channel : 3],
        (gfloat) n_on / ((to - from) * (bottom - top)));
  }
}

static void
draw_cells_row (DlpSimScene *scene, const Sheet *sheet, gint line, gint y)
{
  guint channel = line / sheet->n_lines, depth = scene->layout.depth;
  guint plane = line % sheet->n_lines * sheet->n_columns;

  for (gint i = 0; i < sheet->n_columns && plane < depth; i++, plane++) {
    gint left = sheet->left + i * (sheet->tile_width + sheet->gap);

    if (y < sheet->label_height)
      draw_label_row (scene, sheet, left, channel, depth - 1 - plane, y);
    else
      draw_tile_row (scene, sheet, left, channel, plane,
          y - sheet->label_height);
  }
}

void
dlp_sim_draw_planes (DlpSimScene *scene)
{
  Sheet sheet = lay_out (scene, 1);

  for (guint n_columns = 2; n_columns <= scene->layout.depth; n_columns++) {
    Sheet other = lay_out (scene, n_columns);

    if (other.tile_width > sheet.tile_width)
      sheet = other;
  }

  gint cell_height = sheet.label_height + sheet.tile_height;
  gint used_height = cell_height * sheet.n_lines * scene->layout.n_channels;
  for (gint y = 0; y < (gint) scene->height; y++) {
    gint down = y - sheet.top;

    for (guint x = 0; x < scene->width; x++)
      paint (scene, x, tints[3], PAPER);
    if (down >= 0 && down < used_height)
      draw_cells_row (scene, &sheet, down / cell_height, down % cell_height);
    dlp_sim_canvas_put_row (scene->canvas, y, scene->light[0]);
  }
}
