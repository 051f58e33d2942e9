#!/bin/sh
# Builds and runs examples/shop through CTest and through Bazel, as a user who copied it out would.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
cd "$root/examples/shop"

step() {
  printf '\n$ %s\n' "$*"
  "$@"
}

# The wrapper lets Debian's Bazel work with no network, and leaves any other as it is.
bazel() {
  "$root/tools/bazel" "$@"
}

cester() {
  node "$root/dist/cester.cjs" "$@"
}

step cester init
step cmake -S . -B build -G Ninja
step cmake --build build
step ctest --test-dir build --output-on-failure --no-tests=error
trap 'bazel shutdown' EXIT
step bazel test //...
