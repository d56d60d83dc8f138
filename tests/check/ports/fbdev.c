/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The fbdev port on a file that answers as a frame buffer does. It has the
 * layouts that the rig's kernel cannot give. */

#include "ext/ports/backends.h"
#include "tests/check/ports/support.h"

#include <errno.h>
#include <linux/fb.h>
#include <sys/mman.h>

#define WIDTH 5
#define HEIGHT 3
#define PAN_X 2
#define PAN_Y 4
#define LINE_LENGTH 44
#define START 100 /* of the memory, within its page */
#define FILE_SIZE (START + 8 * LINE_LENGTH)
#define UNTOUCHED 0x5a

static struct fb_var_screeninfo screen;
static struct fb_fix_screeninfo layout;
static guint8 *memory;
static gchar path[32];
static GError *error;

/* The linker sends the port's calls here. */
int __wrap_ioctl (int fd, unsigned long request, void *data);

int
__wrap_ioctl (int fd, unsigned long request, void *data)
{
  errno = ENOTTY;
  if (request == FBIOGET_VSCREENINFO)
    memcpy (data, &screen, sizeof screen);
  else if (request == FBIOGET_FSCREENINFO)
    memcpy (data, &layout, sizeof layout);
  else
    return -1;
  return 0;
}

static void
set_up (void)
{
  gint fd = memfd_create ("fb", 0);

  fail_if (ftruncate (fd, FILE_SIZE) != 0);
  memory = mmap (NULL, FILE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  memset (memory, UNTOUCHED, FILE_SIZE);
  g_snprintf (path, sizeof path, "/proc/self/fd/%d", fd);
  screen = (struct fb_var_screeninfo){ WIDTH, HEIGHT, 8, 8, PAN_X, PAN_Y, 32,
    .red = { 16, 8 }, .green = { 8, 8 }, .blue = { 0, 8 } };
  layout = (struct fb_fix_screeninfo){ .smem_start = 0x80000000 + START,
    FILE_SIZE - START,
    .visual = FB_VISUAL_TRUECOLOR,
    .line_length = LINE_LENGTH };
}

static DlpVideoPort *
open_screen (void)
{
  return dlp_fbdev_open (&(DlpVideoConfig){ path }, &error);
}

static const struct
{
  guint bits;
  struct fb_bitfield red, green, blue, alpha;
} pixels[] = {
  { 32, { 16, 8 }, { 8, 8 }, { 0, 8 } },
  { 32, { 0, 8 }, { 8, 8 }, { 16, 8 }, { 24, 8 } },
  { 32, { 8, 8 }, { 16, 8 }, { 24, 8 } },
  { 32, { 24, 8 }, { 16, 8 }, { 8, 8 }, { 0, 8 } },
  { 24, { 16, 8 }, { 8, 8 }, { 0, 8 } },
  { 24, { 0, 8 }, { 8, 8 }, { 16, 8 } },
  { 16, { 11, 5 }, { 5, 6 }, { 0, 5 } },
  { 16, { 0, 5 }, { 5, 6 }, { 11, 5 } },
};

static guint32
place (guint8 value, struct fb_bitfield field)
{
  return (guint32) value >> (8 - field.length) << field.offset;
}

/* GStreamer packs the frame by the format's name; the kernel's bit fields say
 * what memory must then hold. */
GST_START_TEST (each_layout_gets_its_pixels_and_nothing_else)
{
  g_autoptr (GstBuffer) frame = NULL;
  guint8 before[FILE_SIZE], wanted[FILE_SIZE], packed[HEIGHT][4 * WIDTH];
  guint size = pixels[__i__].bits / 8;
  DlpVideoPort *port;
  GstVideoInfo info;

  screen.bits_per_pixel = pixels[__i__].bits;
  screen.red = pixels[__i__].red;
  screen.green = pixels[__i__].green;
  screen.blue = pixels[__i__].blue;
  screen.transp = pixels[__i__].alpha;
  memcpy (before, memory, FILE_SIZE);
  memcpy (wanted, memory, FILE_SIZE);
  port = open_screen ();
  fail_unless (port && port->set_mode (port, port->modes, NULL));
  assert_equals_int (port->inexact != NULL, size == 2);
  gst_video_info_set_format (&info, port->format, WIDTH, HEIGHT);
  info.stride[0] = sizeof *packed;

  for (guint y = 0; y < HEIGHT; y++) {
    guint8 argb[WIDTH][4] = { 0 };

    for (guint x = 0; x < WIDTH; x++) {
      guint8 *in = argb[x];

      for (guint c = 1; c < 4; c++)
        in[c] = 83 * c + 29 * x + 47 * y;
      guint32 pixel = GUINT32_TO_LE (place (in[1], screen.red) |
          place (in[2], screen.green) | place (in[3], screen.blue) |
          place (0xff, screen.transp));
      memcpy (wanted + START + (PAN_Y + y) * LINE_LENGTH + (PAN_X + x) * size,
          &pixel, size);
    }
    info.finfo->pack_func (info.finfo, 0, argb, 0,
        (gpointer[GST_VIDEO_MAX_PLANES]){ packed }, info.stride, 0, y, WIDTH);
  }
  frame = gst_buffer_new_memdup (packed, sizeof packed);
  fail_unless (port->show (port, frame, &info, NULL, NULL, NULL));
  fail_if (memcmp (memory, wanted, FILE_SIZE) != 0);

  dlp_port_close (port);
  fail_if (memcmp (memory, before, FILE_SIZE) != 0);
}
GST_END_TEST;

GST_START_TEST (the_timing_is_read)
{
  static const DlpVideoMode wanted = { WIDTH, 14, 4, 12, HEIGHT, 2, 3, 9, 15000,
    FALSE, TRUE };
  DlpVideoPort *port;

  screen.pixclock = 66667;
  screen.right_margin = 14;
  screen.hsync_len = 4;
  screen.left_margin = 12;
  screen.lower_margin = 2;
  screen.vsync_len = 3;
  screen.upper_margin = 9;
  screen.sync = FB_SYNC_VERT_HIGH_ACT;
  port = open_screen ();
  fail_if (memcmp (port->modes, &wanted, sizeof wanted) != 0);
  dlp_port_close (port);
}
GST_END_TEST;

GST_START_TEST (layouts_that_cannot_work_are_refused)
{
  DlpVideoPort *port;

  screen.yoffset = 6;
  port = open_screen ();
  fail_if (port->set_mode (port, port->modes, &error));
  assert_port_error (BUSY, "changed the mode");
  dlp_port_close (port);

  layout.line_length = 4 * WIDTH - 1;
  fail_if (open_screen ());
  assert_port_error (UNSUITABLE, "fbset");

  screen.bits_per_pixel = 16;
  screen.red = (struct fb_bitfield){ 10, 5 };
  screen.green = (struct fb_bitfield){ 5, 5 };
  fail_if (open_screen ());
  assert_port_error (UNSUITABLE, "16 bits");
}
GST_END_TEST;

DLP_CHECK_MAIN (fbdev, tcase_add_checked_fixture (tests, set_up, NULL);
                ADD_TABLE_TEST (each_layout_gets_its_pixels_and_nothing_else,
                    pixels);
                ADD_TEST (the_timing_is_read);
                ADD_TEST (layouts_that_cannot_work_are_refused))
