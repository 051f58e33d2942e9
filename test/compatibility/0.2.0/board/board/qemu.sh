#!/bin/sh
# Runs a binary on QEMU's MPS2 board. Usage: qemu.sh BINARY [WORD...]
# A board has no clock, so the time limit is kept here. BOARD_TIMEOUT sets it, in seconds.
set -eu

# QEMU joins the words with spaces, so each is quoted for startup.c; and it wants commas doubled.
config=enable=on,target=native
for word in "$@"; do
  config="$config,arg=$(printf '%s\n' "$word" | sed 's/[\\ ]/\\&/g; s/,/,,/g')"
done

status=0
timeout --foreground --signal=KILL "${BOARD_TIMEOUT:-20}" qemu-system-arm -machine mps2-an385 \
  -nodefaults -nic user,restrict=on -display none -semihosting-config "$config" -kernel "$1" || status=$?

# QEMU exits with 0 when it is asked to stop, so semihosting.c adds 160 to the program's status.
[ "$status" -lt 160 ] || exit $((status - 160))
echo "qemu.sh: the board hung or was stopped before the program ended (status $status)" >&2
exit 1
