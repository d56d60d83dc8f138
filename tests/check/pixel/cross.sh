#!/usr/bin/env bash
# Builds a program with the C and NEON kernels for ARM, and prints the command
# that runs it under qemu-user.
#
#   cross.sh aarch64|armv7 SOURCE OUTPUT
set -euo pipefail
top=$(cd "$(dirname "$0")/../../.." && pwd)

case $1 in
  aarch64) compiler=aarch64-linux-gnu-gcc neon=() qemu=(qemu-aarch64 -cpu cortex-a53) ;;
  armv7) compiler=arm-linux-gnueabihf-gcc neon=(-mfpu=neon) qemu=(qemu-arm -cpu cortex-a8) ;;
esac
flags=(-std=c11 -O2 -ftree-vectorize -Wall -Werror -D_GNU_SOURCE -DHAVE_NEON -I "$top")

"$compiler" "${flags[@]}" "${neon[@]}" -c -o "$3.o" "$top/gst/pixel/kernels-neon.c"
"$compiler" "${flags[@]}" -static -o "$3" "$2" "$3.o" "$top"/gst/pixel/kernels{,-c}.c
echo "${qemu[*]}"
