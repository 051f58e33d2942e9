# Internal: runs a command that builds a library, unchanged, and tells its suites if it fails.
# It leaves each compile's command beside the object, for codegen/cmake/commands.ts.
# Usage: sh library.sh NODE STEP LIST_OF_SUITES COMMAND...
# Each line ends in a comment, so that a checkout with CRLF still works.
node=$1 step=$2 suites=$3 before= output= compiles=                     #
shift 3                                                                 #
for word; do                                                            #
  [ "$before" != -o ] || output=$word                                   #
  [ "$word" != -c ] || compiles=yes                                     #
  before=$word                                                          #
done                                                                    #
[ -z "$compiles" ] || printf '%s\n' "$@" >"$output.cester-command"      #
"$@" && exit                                                            #
status=$?                                                               #
"$node" "$step" library-failed "$suites"                                #
exit $status                                                            #
