#!/usr/bin/env bash
# Runs the kernel test on an emulated ARM processor.
#
#   neon.sh aarch64|armv7
set -euo pipefail
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

command=$("$here/cross.sh" "$1" "$here/kernels.c" "$work/kernels")
read -ra qemu <<<"$command"
"${qemu[@]}" "$work/kernels" neon | tee "$work/log"
# These processors have NEON: a skip means that it was not detected.
! grep -q SKIP "$work/log"
