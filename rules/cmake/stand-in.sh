# Internal: puts a program that fails in the place of a suite's missing binary. An IDE builds the
# target whose file a test runs, but ctest names that file only if it exists.
# Usage: sh stand-in.sh BINARY
# Each line ends in a comment, so that a checkout with CRLF still works.
set -e                                                                          #
new=$1.$$                                                                       #
trap 'rm -f "$new"' EXIT                                                        #
mkdir -p "${1%/*}"                                                              #
text='error: the suite is not built, or its last build failed'                  #
printf '#!/bin/sh\necho "$0: %s" >&2\nexit 1\n' "$text" >"$new"                 #
chmod +x "$new"                                                                 #
# It is older than any source, so the next build replaces it.
touch -t 198001010000 "$new"                                                    #
# Unlike `mv`, this cannot replace a binary that a running build has just written.
ln "$new" "$1"                                                                  #
