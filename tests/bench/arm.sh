#!/usr/bin/env bash
# Counts the instructions that the kernels take on ARM, under qemu-user.
set -euo pipefail
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# count TIER JOB N-ROWS: qemu logs a line for each instruction.
count() {
  "${qemu[@]}" "$one_by_one" -d exec,nochain -D /dev/stdout "$work/rows" "$@" | wc -l
}

cat <<'END'
| ARM instructions for an output pixel | `c` | `neon` | Ratio |
|---|--:|--:|--:|
END
for processor in aarch64 armv7; do
  command=$("$here/../check/pixel/cross.sh" $processor "$here/rows.c" "$work/rows")
  read -ra qemu <<<"$command"
  one_by_one=-singlestep
  [[ $("${qemu[0]}" -h) != *-one-insn-per-tb* ]] || one_by_one=-one-insn-per-tb

  for job in 'planes:I420 to 24 planes' 'pico:720p I420 to 640x360 RGB16'; do
    # The difference is one row of 640 pixels, without the program's start.
    for tier in c neon; do
      echo $(($(count $tier "${job%%:*}" 1) - $(count $tier "${job%%:*}" 0)))
    done | xargs | awk -v name="$processor, ${job#*:}" \
      '{ printf "| %s | %.1f | %.1f | %.1f |\n", name, $1 / 640, $2 / 640, $1 / $2 }'
  done
done
