/* What every file of the runtime needs first: feature macros, linkage, and what the target can do.
 */
#ifndef CESTER__BASE_CONFIG_H
#define CESTER__BASE_CONFIG_H

#ifndef CESTER__SINGLE_HEADER
#define CESTER__LIBRARY

#ifndef _GNU_SOURCE
#define _GNU_SOURCE 1
#endif

/* These belong to test files. The library is whole even if a project sets them everywhere. */
#undef CESTER_NO_SIGNAL
#undef CESTER_NO_SYSTEM_HEADERS
#endif

#include "exotic/cester.h"
#include "exotic/cester/allocator.h"
#include "exotic/cester/dispatch.h"

/* Declares a function that other files of the runtime call. It is private in the one-file build. */
#ifdef CESTER__ONE_FILE
#define INTERNAL static CESTER__UNUSED
#else
#define INTERNAL CESTER__EXTERN
#endif

#if defined(__GNUC__) && !defined(__TINYC__)
#define RARELY_CALLED __attribute__((__noinline__, __cold__))
#define USUALLY(condition) __builtin_expect(condition, 1)
#else
#define RARELY_CALLED
#define USUALLY(condition) (condition)
#endif

/* The runtime is built without optimisation, because that is several times quicker to compile.
 * These two mark the few functions that run for every case, assertion or allocation. */
#if defined(__GNUC__) && !defined(__clang__) && !defined(__TINYC__) && !defined(__OPTIMIZE__)
#define OFTEN_CALLED __attribute__((__optimize__("O1"), __aligned__(32)))
#else
#define OFTEN_CALLED
#endif
#if defined(__GNUC__) && !defined(__TINYC__) && defined(CESTER__ONE_FILE) && !defined(CESTER__BARE)
#define ALWAYS_INLINED __attribute__((__always_inline__)) __inline__
#else
#define ALWAYS_INLINED
#endif

/* The address that the running function returns to, or null if the compiler cannot tell. */
#if defined(__GNUC__) && !defined(__TINYC__) && !defined(CESTER__BARE)
#define RETURN_ADDRESS() __builtin_return_address(0)
#define NEVER_INLINED __attribute__((__noinline__))
#else
#define RETURN_ADDRESS() NULL
#define NEVER_INLINED
#endif

/* Sanitizers are found through weak references, which need ELF and an operating system. */
#if defined(__ELF__) && defined(__GNUC__) && !defined(__TINYC__) && !defined(CESTER__BARE)
#define PLATFORM_HAS_SANITIZERS 1
#else
#define PLATFORM_HAS_SANITIZERS 0
#endif

/* Marks code that runs inside a sanitizer's start-up or report, where its checks cannot work. */
#if PLATFORM_HAS_SANITIZERS
#define UNINSTRUMENTED __attribute__((__no_sanitize_address__, __no_sanitize_thread__))
#else
#define UNINSTRUMENTED
#endif

#if defined(CESTER__SINGLE_HEADER) && defined(CESTER_NO_MEM_TEST)
#define PLATFORM_CHECKS_HEAP 0
#else
#define PLATFORM_CHECKS_HEAP CESTER__CHECKED_HEAP
#endif

/* Without processes, the supervisor runs every case in its own process. */
#ifdef CESTER__BARE
#define PLATFORM_HAS_PROCESSES 0
#else
#define PLATFORM_HAS_PROCESSES 1
#endif
#define PLATFORM_HAS_CLOCK PLATFORM_HAS_PROCESSES

/* A forked worker is a copy of the supervisor. A spawned worker starts again from `main`. */
#ifdef CESTER__POSIX
#define PLATFORM_FORKS 1
#else
#define PLATFORM_FORKS 0
#endif

/* A freestanding C library may lack everything but memory, basic strings, `fprintf` and `exit`.
 */
#if defined(CESTER__BARE) && defined(__STDC_HOSTED__) && !__STDC_HOSTED__
#define PLATFORM_IS_HOSTED 0
#else
#define PLATFORM_IS_HOSTED 1
#endif
/* Ends a program that cannot go on. */
#if PLATFORM_IS_HOSTED
#define GIVE_UP() abort()
#else
#define GIVE_UP() exit(1)
#endif

#if defined(CESTER__BARE) && (defined(CESTER_NO_SIGNAL) || !PLATFORM_IS_HOSTED)
#define PLATFORM_HAS_SIGNALS 0
#else
#define PLATFORM_HAS_SIGNALS 1
#endif

/* Routes and file ids come from the link step, which the single header does without. */
#ifdef CESTER__SINGLE_HEADER
#define HAS_LINK_STEP 0
#else
#define HAS_LINK_STEP 1
#endif

/* On a board, CESTER_NO_PRINT_INFO asks for the small build. It keeps the flags that choose cases
 * by name and set the verbosity, and the formats that a macro names. See docs/platforms.md. */
#if defined(CESTER__BARE) && defined(CESTER_NO_PRINT_INFO)
#define IS_FULL_BUILD 0
#else
#define IS_FULL_BUILD 1
#endif

#ifdef CESTER__WINDOWS
#define PLATFORM_HAS_BACKSLASH_PATHS 1
#else
#define PLATFORM_HAS_BACKSLASH_PATHS 0
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
