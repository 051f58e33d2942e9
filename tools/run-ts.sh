#!/bin/sh
# Runs one TypeScript tool, since Node 20 cannot. Usage: run-ts.sh FILE [ARGUMENT...]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
script=$1
shift
built="$root/node_modules/.cache/tools/$(basename "$script" .ts).$$.mjs"
trap 'rm -f "$built"' EXIT
"$root/node_modules/.bin/esbuild" "$script" --bundle --packages=external --platform=node \
  --format=esm --log-level=error --outfile="$built"
CESTER_CHECKOUT=$root node "$built" "$@"
