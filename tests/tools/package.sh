#!/usr/bin/env bash
# Clones the last commit, installs it with meson and as Debian packages, and
# plays a file from each, away from any source. Prints TAP.
set -euo pipefail
# shellcheck source=build-aux/setup.sh
source "$(dirname "$0")/../../build-aux/setup.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset "${!GST_@}"
# The other suites test optimized code; these builds need only be quick.
export DEB_BUILD_OPTIONS="noopt nostrip"
git clone --quiet "file://$top" clone
ffmpeg -nostdin -v error -f lavfi -i color=white -frames:v 3 -pix_fmt yuv420p clip.mp4
libdir=lib/$(dpkg-architecture -q DEB_HOST_MULTIARCH)

count=0
# check NAME COMMAND...
check() {
  local name=$1 status=0
  shift
  # Not in a condition, where bash would ignore errors inside the command.
  (set -e && "$@") >&2 &
  wait $! || status=$?
  ((status == 0)) || printf 'not '
  echo "ok $((++count)) - $name"
}

# The main job, with what is installed under the prefix given.
plays() {
  export PATH=$1/bin:$PATH LD_LIBRARY_PATH=$1/$libdir \
    GST_PLUGIN_PATH=$1/$libdir/gstreamer-1.0 GST_REGISTRY=$work/registry.bin
  rm -f shown.bgrx
  gst-inspect-1.0 dlpsink | grep -F "$1/$libdir"
  gst-launch-1.0 -q filesrc location=clip.mp4 ! decodebin ! dlpformat fit=crop ! \
    dlpsink board=dlpdlcr2000evm emulate=true sync=false \
    preview-sink="filesink location=shown.bgrx"
  # Three frames of white.
  (($(tr -cd '\377' <shown.bgrx | wc -c) >= 3 * 640 * 360 * 3))
  gst-dlp-ctl --emulate --board dlpdlcr2000evm status | grep -i dlpc2607
}

install_with_meson() {
  quietly meson setup --prefix "$work/prefix" --libdir "$libdir" \
    --buildtype plain -Dwerror=true \
    -Dtests=disabled -Dexamples=disabled -Dauto_features=enabled build clone
  quietly meson install -C build
}

works_without() {
  quietly meson configure build "-D$1=disabled"
  quietly meson install -C build
  quietly meson configure build "-D$1=enabled"
  if readelf -d prefix/"$libdir"/gstreamer-1.0/*.so prefix/bin/* | grep "NEEDED.*$2"; then
    return 1
  fi
  plays "$work/prefix"
}

unpack_packages() {
  (cd clone && quietly dpkg-buildpackage --build=binary --no-sign)
  for package in ./*.deb; do dpkg -x "$package" root; done
  ls root/usr/share/man/man1/gst-dlp-ctl.1.gz root/lib/udev/rules.d/*.rules \
    "root/usr/$libdir/girepository-1.0/GstDlp-1.0.typelib"
}

builds_a_program() {
  # shellcheck disable=SC2046 # the flags are words
  cc "$top/examples/player.c" -o player $(PKG_CONFIG_PATH=$1/$libdir/pkgconfig \
    pkg-config --cflags --libs gstreamer-dlp-1.0)
}

check "meson installs a clone" install_with_meson
check "it plays a file" plays "$work/prefix"
check "a program builds against it" builds_a_program "$work/prefix"
for pair in kms:libdrm gpio:libgpiod usb:libusb hid:libhidapi orc:liborc; do
  check "it builds and plays without ${pair#*:}" works_without "${pair%:*}" "${pair#*:}"
done
rm -rf prefix build
check "the Debian packages build" unpack_packages
rm -rf clone
check "they play a file" plays "$work/root/usr"
echo "1..$count"
