#!/usr/bin/env bash
# Runs the test of dlppack's kernel on an emulated ARM processor.
#
#   neon.sh aarch64|armv7
set -euo pipefail
top=$(cd "$(dirname "$0")/../../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

case $1 in
  aarch64) compiler=(aarch64-linux-gnu-gcc) qemu=(qemu-aarch64 -cpu cortex-a53) ;;
  armv7) compiler=(arm-linux-gnueabihf-gcc -mfpu=neon) qemu=(qemu-arm -cpu cortex-a8) ;;
esac

"${compiler[@]}" -std=c11 -O2 -Wall -Werror -DHAVE_NEON -DDLP_EVERY_TIER_RUNS \
  -I "$top" -static -o "$work/gather" "$top/tests/check/dlpc900/gather.c" \
  "$top"/gst/format/pack/gather{,-neon}.c
"${qemu[@]}" "$work/gather" c neon
