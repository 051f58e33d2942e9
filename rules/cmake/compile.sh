# Internal: starts the compile step, unless another run of it has expanded this source already and
# left a script that compiles it. See codegen/cmake/early-expansion.ts.
# Usage: sh compile.sh COMMAND...
# Each line ends in a comment, so that a checkout with CRLF still works.
cester_script= cester_flag=                                                              #
for cester_word; do                                                                      #
  [ "$cester_flag" != -o ] || cester_script=$cester_word.cester/early-expansion.sh       #
  cester_flag=$cester_word                                                               #
done                                                                                     #
[ -s "$cester_script" ] || exec "$@"                                                     #
# Only the step can tell whether some other cester.h is allowed, and what to say if it is not.
cester_read_only_our_header() {                                                          #
  cester_ours=${0%/*}/../../c-runtime/include                                            #
  cester_words=$(cat -- "$cester_depfile") || return 1                                   #
  set -f                                                                                 #
  for cester_word in $cester_words; do                                                   #
    case /$cester_word in */cester.h) ;; *) continue ;; esac                             #
    [ "$cester_word" -ef "$cester_ours/exotic/cester.h" ] ||                             #
      [ "$cester_word" -ef "$cester_ours/cester.h" ] || return 1                         #
  done                                                                                   #
}                                                                                        #
. "$cester_script"                                                                       #
cester_status=$?                                                                         #
# A script is used once. After any failure the step starts afresh, and shows its own messages.
: >"$cester_script"                                                                      #
[ $cester_status = 0 ] &&                                                                #
  cester_compile >"$cester_script.out" 2>"$cester_script.err" &&                         #
  cester_read_only_our_header || exec "$@"                                               #
[ ! -s "$cester_script.out" ] || cat -- "$cester_script.out"                             #
[ ! -s "$cester_script.err" ] || cat -- "$cester_script.err" >&2                         #
