/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* No QEMU display pads its rows. Preloaded, this has the kernel make each
 * buffer wider than asked, so that real scan-out follows a padded pitch. */

#include <drm.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define SPARE_PIXELS 24

__attribute__ ((visibility ("default"))) int
ioctl (int fd, unsigned long request, ...)
{
  struct drm_mode_create_dumb *dumb;
  va_list arguments;
  int result;

  va_start (arguments, request);
  dumb = va_arg (arguments, void *);
  va_end (arguments);
  if (request != DRM_IOCTL_MODE_CREATE_DUMB)
    return syscall (SYS_ioctl, fd, request, dumb);

  dumb->width += SPARE_PIXELS;
  result = syscall (SYS_ioctl, fd, request, dumb);
  dumb->width -= SPARE_PIXELS;
  if (result == 0)
    fprintf (stderr, "pitch %u\n", dumb->pitch);
  return result;
}
