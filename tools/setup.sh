#!/bin/sh
# Installs what a group of scripts needs and this machine lacks. Usage: setup.sh GROUP...
# The groups are start, test, lint, matrix and bench; `node` is the npm packages alone.
set -eu
cd "$(dirname "$0")/.."

# Each need is a Debian package, or COMMAND=PACKAGE where any copy of that command will do.
compilers="gcc=gcc g++=g++ make=make"
builders="$compilers cmake=cmake ninja=ninja-build"
start="$builders bazel=bazel-bootstrap"
test="$start clang=clang clangd=clangd libclang-rt-dev gdb=gdb valgrind=valgrind tmux=tmux git=git
  xmllint=libxml2-utils chromium=chromium ccache=ccache genhtml=lcov meson=meson
  pkg-config=pkg-config zlib1g-dev libsqlite3-dev libssl-dev libglib2.0-dev libcmocka-dev"
lint="gcc=gcc clang=clang clang-format=clang-format git=git"
matrix="$test ld.lld=lld mold=mold llvm-nm=llvm debootstrap musl-gcc=musl-tools tcc=tcc
  gcc-i686-linux-gnu libc6-dev-i386-cross gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
  gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm gcc-arm-linux-gnueabihf
  libc6-dev-armhf-cross gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-misc
  gcc-mipsel-linux-gnu gcc-mingw-w64-x86-64-win32 wine wine64"
bench="$start libgtest-dev libcriterion-dev libcmocka-dev check libssl-dev libsqlite3-dev
  git=git pkg-config=pkg-config time"

fail() {
  echo "setup: error: $1" >&2
  exit 1
}

have() {
  command -v "$1" >/dev/null 2>&1
}

is_met() {
  case $1 in
  *=*) have "${1%%=*}" ;;
  *) [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null)" = installed ] ;;
  esac
}

install_npm_packages() {
  have node && have npm || fail "Node.js 20 or later and npm are needed"
  version=$(node --version)
  major=${version%%.*}
  [ "${major#v}" -ge 20 ] || fail "Node.js 20 or later is needed, and this is $version"
  # A copy of the lock file records what was installed.
  installed=node_modules/.cache/installed-lock.json
  ! cmp -s package-lock.json "$installed" || return 0
  if ! npm ls --include=dev >/dev/null 2>&1; then
    echo "setup: installing the npm packages"
    npm ci --include=dev --no-audit --no-fund || fail "run this yourself: npm ci --include=dev"
  fi
  mkdir -p "$(dirname "$installed")"
  cp package-lock.json "$installed"
}

# Homebrew has no counterpart of some Debian packages, and Apple's own tools stand in for others.
homebrew_formula() {
  case $1 in
  cmake | ccache | clang-format | tmux | git) echo "$1" ;;
  ninja-build) echo ninja ;;
  bazel-bootstrap) echo bazelisk ;;
  esac
}

# This names the formulae and does not install them, since Homebrew may upgrade others as it does.
check_homebrew_packages() {
  [ -n "$1" ] || return 0
  xcode-select --print-path >/dev/null 2>&1 || fail "run this, then try again: xcode-select --install"
  missing=""
  for need in $1; do
    formula=$(homebrew_formula "${need#*=}")
    [ -z "$formula" ] || is_met "$need" || missing="$missing $formula"
  done
  [ -z "$missing" ] || fail "run this, then try again: brew install$missing"
}

install_apt_packages() {
  missing=""
  for need in $1; do
    is_met "$need" && continue
    case "$missing " in *" ${need#*=} "*) ;; *) missing="$missing ${need#*=}" ;; esac
  done
  [ -n "$missing" ] || return 0
  # gcc only recommends the C library's headers.
  case "$missing " in *" gcc "*) missing="$missing libc6-dev" ;; esac

  install="apt-get install -y --no-install-recommends$missing"
  by_hand="run this as root, then try again: apt-get update && $install"
  have apt-get || fail "there is no apt-get here. Install what Debian calls:$missing"
  as_root=""
  if [ "$(id -u)" != 0 ]; then
    have sudo || fail "$by_hand"
    # With no terminal, nobody could type a password.
    if [ -t 0 ]; then as_root="sudo"; else as_root="sudo -n"; fi
  fi
  echo "setup: installing with apt:$missing"
  # shellcheck disable=SC2086
  $as_root apt-get update && $as_root env DEBIAN_FRONTEND=noninteractive $install || fail "$by_hand"
}

usage="usage: setup.sh node|start|test|lint|matrix|bench..."
[ $# -gt 0 ] || fail "$usage"
needs=""
for group in "$@"; do
  case $group in
  node) ;;
  start) needs="$needs $start" ;;
  test) needs="$needs $test" ;;
  lint) needs="$needs $lint" ;;
  matrix) needs="$needs $matrix" ;;
  bench) needs="$needs $bench" ;;
  *) fail "$usage" ;;
  esac
done
install_npm_packages
if [ "$(uname -s)" = Darwin ]; then
  check_homebrew_packages "$needs"
else
  install_apt_packages "$needs"
fi
case " $* " in *" matrix "*)
  for name in bazel-8 bazel-9 mold zig; do sh tools/conda.sh $name >/dev/null; done
  ;;
esac
