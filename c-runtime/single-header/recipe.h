/* cester-build as one header, for a build with no Node and no build system: `cc test.c`.
 * Every file that includes it holds a copy of the runtime, and the linker keeps the first. */
#ifndef CESTER__HEADER
#define CESTER__SINGLE_HEADER 1

/* Windows has no dependable weak definition, so there a binary has one test file. */
#if defined(_WIN32)
#define CESTER__WEAK
#else
#define CESTER__WEAK __attribute((__weak__))
#endif
#define CESTER__API CESTER__EXTERN CESTER__WEAK

#include "exotic/cester.h"

#ifndef CESTER__BARE
#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#endif

#include "strict.h"

#include "unwrapped.h"

#include "../cester.c"

/* What the link step would generate. */

/* With `free` defined here, `--wrap=free` would miss this file's calls. CESTER_NO_MEM_TEST gives
 * them back. */
#if CESTER__CHECKED_HEAP && !defined(CESTER_NO_MEM_TEST)
CESTER__EACH_ALLOCATOR(CESTER__ALLOCATOR, ".weak")
#endif

CESTER__API const struct cester__suite *cester__suite(void) {
  static const struct cester__suite suite = {"", "", -1, 0, 0, 0, 0, 0, 0};
  return &suite;
}

/* Another source's `main` would take the place of ours, and must not pass for a run. */
#if defined(__GNUC__) && !defined(__TINYC__)
__attribute__((__constructor__)) static void cester__watch_any_main(void) { cester__watch_main(0); }
#define CESTER__MAIN CESTER__WEAK
#else
#define CESTER__MAIN
#endif

#ifndef CESTER_NO_MAIN
CESTER__MAIN int main(int argc, char **argv) { return cester__main(argc, argv); }
#endif

#endif
