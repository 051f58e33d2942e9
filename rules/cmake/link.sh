# Internal: starts the link step. If the last link's command is likely to be right again, it starts
# that too, so that the linker does not wait for Node. See codegen/cmake/early-link.ts.
# Usage: sh link.sh SUITE_FOLDER COMMAND...
# Each line ends in a comment, so that a checkout with CRLF still works.
# GNU ld spends a fifth of its time on page faults, most of which glibc can avoid with huge pages.
export GLIBC_TUNABLES="glibc.malloc.hugetlb=1${GLIBC_TUNABLES:+:$GLIBC_TUNABLES}"       #
cester_script=                                                                          #
for cester_word; do                                                                     #
  case $cester_word in                                                                  #
    --cester-variant=*) cester_script=$1/${cester_word#*=}/early-link.sh ;;             #
  esac                                                                                  #
done                                                                                    #
shift                                                                                   #
# The link step would have to make a new copy of an object that is newer than its copy.
cester_is_stale() { [ "$1" -nt "$cester_script" ] && [ "$1" -nt "$2" ]; }               #
[ -f "$cester_script" ] && . "$cester_script" || exec "$@"                              #
# After a signal, this shell waits for its children, so that it can remove what they leave.
trap : HUP INT TERM                                                                     #
{ cester_link >"$cester_script.out" 2>"$cester_script.err"; echo $?; } |                #
  CESTER__EARLY_LINK=1 "$@" && exit                                                     #
cester_status=$?                                                                        #
rm -f "$cester_binary"                                                                  #
exit $cester_status                                                                     #
