/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/ports/card.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define EXPORT __attribute__ ((visibility ("default")))
#define BUFFER_ROOM (1 << 16)
#define MEMORY_SIZE (64 * BUFFER_ROOM)
#define PITCH 512
#define POINTER(field) ((gpointer) (guintptr) (field))

Card card;

/* The node is a FIFO, so that events can be polled for and read. */
static gchar *folder, *path;
static struct stat node;
static gint events, memory;
static guint8 *pixels;
static guint32 last_handle;
static struct drm_mode_crtc_page_flip waiting;

const gchar *
card_plug (void)
{
  folder = g_dir_make_tmp ("dlp-card-XXXXXX", NULL);
  path = g_build_filename (folder, "card", NULL);
  memory = memfd_create ("card", 0);
  if (mkfifo (path, 0600) != 0 || ftruncate (memory, MEMORY_SIZE) != 0)
    g_error ("cannot make %s", path);
  pixels = mmap (NULL, MEMORY_SIZE, PROT_WRITE, MAP_SHARED, memory, 0);
  memset (pixels, 0x55, MEMORY_SIZE);
  events = open (path, O_RDWR);
  fstat (events, &node);
  return path;
}

void
card_unplug (void)
{
  munmap (pixels, MEMORY_SIZE);
  close (memory);
  close (events);
  g_remove (path);
  g_remove (folder);
  g_clear_pointer (&path, g_free);
  g_free (folder);
}

void
card_refresh (void)
{
  struct drm_event_vblank event = { { DRM_EVENT_FLIP_COMPLETE, sizeof event },
    waiting.user_data, .sequence = ++card.vblank };

  card.crtcs[waiting.crtc_id - CARD_CRTC].framebuffer = waiting.fb_id;
  waiting.fb_id = 0;
  if (write (events, &event, sizeof event) < 0)
    g_error ("cannot send an event");
}

const guint8 *
card_get_row (guint crtc, guint y)
{
  guint handle = card.crtcs[crtc].framebuffer - CARD_FRAMEBUFFER;

  return pixels + handle * BUFFER_ROOM + y * PITCH;
}

/* Lists are asked for twice: to count, then to fill. */
static void
give (guint64 to, guint32 *count, gconstpointer items, guint n, gsize size)
{
  if (to && *count >= n)
    memcpy (POINTER (to), items, n * size);
  *count = n;
}

static void
give_ids (guint64 to, guint32 *count, guint32 first, guint n)
{
  guint32 ids[] = { first, first + 1, first + 2, first + 3 };

  give (to, count, ids, n, sizeof *ids);
}

static void
get_resources (struct drm_mode_card_res *out)
{
  guint n = 0;

  while (card.connectors[n].type)
    n++;
  give_ids (out->connector_id_ptr, &out->count_connectors, CARD_CONNECTOR, n);
  give_ids (out->crtc_id_ptr, &out->count_crtcs, CARD_CRTC, CARD_N_CRTCS);
}

static void
get_connector (struct drm_mode_get_connector *out)
{
  guint index = out->connector_id - CARD_CONNECTOR, n = 0;
  const CardConnector *connector = &card.connectors[index];

  while (!connector->unplugged && card.modes[n].clock)
    n++;
  give (out->modes_ptr, &out->count_modes, card.modes, n, sizeof *card.modes);
  give_ids (out->encoders_ptr, &out->count_encoders, CARD_ENCODER + index, 1);
  out->encoder_id = connector->crtc ? CARD_ENCODER + index : 0;
  out->connector_type = connector->type;
  out->connector_type_id = 1;
  out->connection = connector->unplugged          ? DRM_MODE_DISCONNECTED
      : connector->type == DRM_MODE_CONNECTOR_DPI ? DRM_MODE_UNKNOWNCONNECTION
                                                  : DRM_MODE_CONNECTED;
}

static void
get_encoder (struct drm_mode_get_encoder *out)
{
  out->crtc_id = card.connectors[out->encoder_id - CARD_ENCODER].crtc;
  out->possible_crtcs =
      card.connectors[out->encoder_id - CARD_ENCODER].possible_crtcs;
}

static void
get_crtc (struct drm_mode_crtc *out)
{
  out->fb_id = card.crtcs[out->crtc_id - CARD_CRTC].framebuffer;
  out->mode_valid = out->fb_id != 0;
  out->gamma_size = CARD_GAMMA_SIZE;
  memcpy (&out->mode, &card.crtcs[out->crtc_id - CARD_CRTC].mode,
      sizeof out->mode);
}

static void
set_crtc (const struct drm_mode_crtc *in)
{
  const guint32 *ids = POINTER (in->set_connectors_ptr);

  card.crtcs[in->crtc_id - CARD_CRTC].framebuffer = in->fb_id;
  memcpy (&card.crtcs[in->crtc_id - CARD_CRTC].mode, &in->mode,
      sizeof in->mode);
  for (CardConnector *each = card.connectors; each->type; each++)
    if (each->crtc == in->crtc_id)
      each->crtc = 0;
  for (guint i = 0; i < in->count_connectors; i++)
    card.connectors[ids[i] - CARD_CONNECTOR].crtc = in->crtc_id;
}

static void
copy_gamma (const struct drm_mode_crtc_lut *lut, gboolean set)
{
  const guint64 ramps[] = { lut->red, lut->green, lut->blue };

  for (guint i = 0; i < 3; i++) {
    gpointer ours = card.crtcs[lut->crtc_id - CARD_CRTC].gamma[i];

    memcpy (set ? ours : POINTER (ramps[i]), set ? POINTER (ramps[i]) : ours,
        2 * CARD_GAMMA_SIZE);
  }
}

static void
get_plane (struct drm_mode_get_plane *out)
{
  out->possible_crtcs = 1 << (out->plane_id - CARD_PLANE);
  give (out->format_type_ptr, &out->count_format_types, card.formats,
      G_N_ELEMENTS (card.formats), sizeof *card.formats);
}

static void
list_properties (struct drm_mode_obj_get_properties *out)
{
  guint32 ids[G_N_ELEMENTS (card.properties)], n = 0;
  guint64 values[G_N_ELEMENTS (card.properties)];

  for (guint i = 0; card.properties[i].object; i++)
    if (card.properties[i].object == out->obj_id) {
      ids[n] = CARD_PROPERTY + i;
      values[n++] = card.properties[i].value;
    }
  give (out->props_ptr, &out->count_props, ids, n, sizeof *ids);
  give (out->prop_values_ptr, &out->count_props, values, n, sizeof *values);
}

static void
get_property (struct drm_mode_get_property *out)
{
  const CardProperty *property = &card.properties[out->prop_id - CARD_PROPERTY];
  struct drm_mode_property_enum choices[4] = { 0 };
  guint n = 0;

  for (; property->choices[n]; n++) {
    choices[n].value = n;
    g_strlcpy (choices[n].name, property->choices[n], sizeof choices[n].name);
  }
  g_strlcpy (out->name, property->name, sizeof out->name);
  out->flags = property->is_blob ? DRM_MODE_PROP_BLOB
      : n                        ? DRM_MODE_PROP_ENUM
                                 : DRM_MODE_PROP_RANGE;
  give (out->enum_blob_ptr, &out->count_enum_blobs, choices, n,
      sizeof *choices);
}

static gint
set_property (const struct drm_mode_obj_set_property *in)
{
  CardProperty *property = &card.properties[in->prop_id - CARD_PROPERTY];

  if (property->is_stuck || property->object != in->obj_id ||
      (property->is_blob && in->value && !card.blobs[in->value - CARD_BLOB]))
    return EINVAL;
  if (property->is_blob && property->value)
    g_clear_pointer (&card.blobs[property->value - CARD_BLOB], g_bytes_unref);
  property->value = in->value;
  return 0;
}

static void
get_blob (struct drm_mode_get_blob *out)
{
  GBytes *blob = card.blobs[out->blob_id - CARD_BLOB];

  give (out->data, &out->length, g_bytes_get_data (blob, NULL),
      g_bytes_get_size (blob), 1);
}

static void
create_blob (struct drm_mode_create_blob *out)
{
  guint index = G_N_ELEMENTS (card.blobs) - 1;

  card.blobs[index] = g_bytes_new (POINTER (out->data), out->length);
  out->blob_id = CARD_BLOB + index;
}

static gint
create_buffer (struct drm_mode_create_dumb *out)
{
  if (card.most_buffers && card.n_buffers == card.most_buffers)
    return ENOMEM;
  card.n_buffers++;
  out->handle = ++last_handle;
  out->pitch = PITCH;
  out->size = PITCH * out->height;
  return 0;
}

static gint
add_framebuffer (struct drm_mode_fb_cmd2 *out)
{
  card.fourcc = out->pixel_format;
  out->fb_id = CARD_FRAMEBUFFER + out->handles[0];
  return out->pitches[0] == PITCH ? 0 : EINVAL;
}

static gint
flip (const struct drm_mode_crtc_page_flip *in)
{
  if (waiting.fb_id)
    return EBUSY;
  waiting = *in;
  card.flips++;
  if (!card.is_frozen)
    card_refresh ();
  return 0;
}

static void
get_version (struct drm_version *out)
{
  out->name_len = strlen (card.driver);
  out->date_len = out->desc_len = 1;
  if (out->name) {
    memcpy (out->name, card.driver, out->name_len);
    *out->date = *out->desc = 'x';
  }
}

/* Returns an errno, or 0. */
static gint
answer (gulong request, gpointer data)
{
  struct drm_mode_get_plane_res *planes = data;
  struct drm_mode_map_dumb *map = data;

  /* clang-format off */
  switch (request) {
    case DRM_IOCTL_VERSION: get_version (data); break;
    case DRM_IOCTL_MODE_GETRESOURCES: get_resources (data); break;
    case DRM_IOCTL_MODE_GETCONNECTOR: get_connector (data); break;
    case DRM_IOCTL_MODE_GETENCODER: get_encoder (data); break;
    case DRM_IOCTL_MODE_GETCRTC: get_crtc (data); break;
    case DRM_IOCTL_MODE_SETCRTC: set_crtc (data); break;
    case DRM_IOCTL_MODE_GETGAMMA: copy_gamma (data, FALSE); break;
    case DRM_IOCTL_MODE_SETGAMMA: copy_gamma (data, TRUE); break;
    case DRM_IOCTL_MODE_GETPLANE: get_plane (data); break;
    case DRM_IOCTL_MODE_OBJ_GETPROPERTIES: list_properties (data); break;
    case DRM_IOCTL_MODE_GETPROPERTY: get_property (data); break;
    case DRM_IOCTL_MODE_OBJ_SETPROPERTY: return set_property (data);
    case DRM_IOCTL_MODE_GETPROPBLOB: get_blob (data); break;
    case DRM_IOCTL_MODE_CREATEPROPBLOB: create_blob (data); break;
    case DRM_IOCTL_MODE_CREATE_DUMB: return create_buffer (data);
    case DRM_IOCTL_MODE_MAP_DUMB: map->offset = map->handle * BUFFER_ROOM; break;
    case DRM_IOCTL_MODE_DESTROY_DUMB: card.n_buffers--; break;
    case DRM_IOCTL_MODE_ADDFB2: return add_framebuffer (data);
    case DRM_IOCTL_MODE_PAGE_FLIP: return flip (data);
    case DRM_IOCTL_MODE_GETPLANERESOURCES:
      give_ids (planes->plane_id_ptr, &planes->count_planes, CARD_PLANE, CARD_N_CRTCS);
      break;
    default: break;
  }
  /* clang-format on */
  return 0;
}

static gboolean
is_card (gint fd)
{
  struct stat file;

  return path && fstat (fd, &file) == 0 && file.st_dev == node.st_dev &&
      file.st_ino == node.st_ino;
}

EXPORT int
ioctl (int fd, unsigned long request, ...)
{
  va_list arguments;
  gpointer data;

  va_start (arguments, request);
  data = va_arg (arguments, gpointer);
  va_end (arguments);
  if (!is_card (fd))
    return syscall (SYS_ioctl, fd, request, data);
  errno = answer (request, data);
  return errno ? -1 : 0;
}

EXPORT void *
mmap64 (void *address, size_t size, int access, int flags, int fd, off64_t at)
{
  __typeof__ (mmap64) *real = dlsym (RTLD_NEXT, "mmap64");

  return real (address, size, access, flags, is_card (fd) ? memory : fd, at);
}
