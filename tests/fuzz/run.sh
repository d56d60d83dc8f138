#!/usr/bin/env bash
# run.sh TARGET ARGUMENT...: a seeded run that writes to no folder of seeds.
set -euo pipefail

found=$(mktemp -d)
trap 'rm -rf "$found"' EXIT
"$1" -seed=1 -max_len=4096 -timeout=60 -malloc_limit_mb=256 -verbosity=0 \
  -print_funcs=0 "$found" "${@:2}"
