/* Holds what every other header needs: the standard headers, the types and the preprocessor tools.
 */
#ifndef CESTER__BASE_H
#define CESTER__BASE_H

/* A compiler for Linux defines `__linux__` even under -ffreestanding. A suite that the link step
 * builds may use that flag for the sake of its code under test, and still has a system. */
#if defined(CESTER__SINGLE_HEADER) && defined(__STDC_HOSTED__) && !__STDC_HOSTED__
#define CESTER__BARE 1
#elif defined(_WIN32)
#define CESTER__WINDOWS 1
#elif defined(__unix__) || defined(__linux__) || defined(__APPLE__)
#define CESTER__POSIX 1
#else
#define CESTER__BARE 1
#endif

#include <stddef.h>

#ifdef CESTER_NO_SYSTEM_HEADERS
#ifdef CESTER__SINGLE_HEADER
#error \
    "CESTER_NO_SYSTEM_HEADERS needs `cester run` or cester_test, since this header holds the runtime"
#endif
#define CESTER__FILE void
#else
#define CESTER__FILE FILE
/* Suites written for libcester use these headers without including them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A freestanding C library may have none of the rest, and on a board each switch removes its own.
 */
#if !defined(CESTER__BARE) || __STDC_HOSTED__
#if !defined(CESTER__BARE) || !defined(CESTER_NO_STREAM_CAPTURE)
#include <sys/stat.h>
#include <sys/types.h>
#endif
#if !defined(CESTER__BARE) || !defined(CESTER_NO_TIME)
#include <time.h>
#endif
#ifndef CESTER_NO_SIGNAL
#define CESTER__HAS_SETJMP_H
#include <setjmp.h>
#include <signal.h>
#endif
#endif
#ifdef CESTER__POSIX
#include <sys/wait.h>
#include <unistd.h>
#endif
#endif

#define CESTER_VERSION "0.4"
#define CESTER_VERSION_NUM 0.4
#define CESTER_LICENSE "MIT License"
#define CESTER_AUTHOR "the cester-build authors"

#if (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L) || \
    (defined(__cplusplus) && __cplusplus >= 201103L)
#ifdef __cplusplus
#define __CESTER_STDC_VERSION__ __cplusplus
#else
#define __CESTER_STDC_VERSION__ __STDC_VERSION__
#endif
#define CESTER_NULL NULL
#define __CESTER_LONG_LONG__ long long
#else
#define CESTER_NULL 0L
#define __CESTER_LONG_LONG__ long
#endif

#ifdef __GNUC__
#define CESTER__UNUSED __attribute__((__unused__))
#define CESTER__INLINE static __inline__ __attribute__((__unused__))
#define CESTER__EXTENSION __extension__
#else
#define CESTER__UNUSED
#define CESTER__INLINE static __inline
#define CESTER__EXTENSION
#endif

/* The C++ spellings avoid warnings about C-style casts and about 0 as a pointer. */
#ifdef __cplusplus
#define CESTER__EXTERN extern "C"
#define CESTER__CAST(T, value) (cester__type<T>::cester__is((value)))
#else
#define CESTER__EXTERN extern
#define CESTER__CAST(T, value) ((T)(value))
#endif
#if defined(__cplusplus) && defined(__GNUC__)
#define CESTER__NULL __null
#else
#define CESTER__NULL NULL
#endif

/* Stops the build with `message`. An older language has no way to say it, and shows `name`. */
#if defined(__cplusplus) && __cplusplus >= 201103L
#define CESTER__STATIC_ASSERT(condition, name, message) static_assert(condition, message)
#elif !defined(__cplusplus) && defined(__GNUC__) && !defined(_Static_assert)
#define CESTER__STATIC_ASSERT(condition, name, message) \
  __extension__ _Static_assert(condition, message)
#else
#define CESTER__STATIC_ASSERT(condition, name, message) \
  typedef char name[(condition) ? 1 : -1] CESTER__UNUSED
#endif

/* Wraps every assertion. The C library declares many functions as unable to touch a file's
 * variables, but a mock of one may do so. This makes the optimiser read the operands afresh. */
#if defined(__OPTIMIZE__) && defined(__GNUC__)
CESTER__INLINE __attribute__((__always_inline__)) void cester__barrier(void) {
  __asm__ __volatile__("" : : : "memory");
}
#define CESTER__ASSERT(check) (cester__barrier(), check)
#else
#define CESTER__ASSERT
#endif

#ifdef __cplusplus
extern "C++" {
template <typename T>
struct cester__type {
  typedef T cester__is;
};
}
#endif

/* The linkage of the library's functions and variables. */
#ifndef CESTER__API
#define CESTER__API CESTER__EXTERN
#endif

#define CESTER__QUOTE(x) #x
#define CESTER__TEXT(x) CESTER__QUOTE(x)
#define CESTER__GLUE(a, b) a##b
#define CESTER__JOIN(a, b) CESTER__GLUE(a, b)

#define CESTER__SECOND(a, b, ...) b
#define CESTER__PICK(...) CESTER__SECOND(__VA_ARGS__)
#define CESTER__LEVEL_0(then) ~, then
#define CESTER__LEVEL___INCLUDE_LEVEL__(then) ~, then
#define CESTER__LEVEL_OF(level) CESTER__LEVEL_##level
#define CESTER__LEVEL(level) CESTER__LEVEL_OF(level)
/* Gives `then` in the source file itself and `otherwise` in a file that it includes. A compiler
 * that lacks __INCLUDE_LEVEL__ always gets `then`. */
#define CESTER__IF_IN_SOURCE(then, otherwise) \
  CESTER__PICK(CESTER__LEVEL(__INCLUDE_LEVEL__)(then), otherwise, ~)

/* Starts each macro that the expander may rewrite. At its end, an expanded file gives this a
 * meaning, to check that no header has redefined such a macro. */
#define CESTER__FORM(name)

/* A site says where an assertion stands. It is one string literal, so that passing it costs one
 * pointer. Two code characters come first (see comparisons.h), and then fields separated by NUL:
 * the line, the file, the macro's name and the source text of up to three operands. */
#define CESTER__SITE(code, name, a, b, c) \
  code CESTER__TEXT(__LINE__) "\0" __FILE__ "\0" name "\0" a "\0" b "\0" c
#define CESTER__HERE(name) CESTER__SITE("..", name, "", "", "")

/* These are the same in every language mode, so a C89 test file links with a runtime built as C17.
 */
CESTER__EXTENSION typedef long long cester__wide;
CESTER__EXTENSION typedef unsigned long long cester__uwide;

/* This follows an `unsigned` that comes before a pointer. With the padding spelt out, the struct
 * has the runtime's layout even in a file that is compiled with -fpack-struct. */
#if defined(__SIZEOF_POINTER__) && __SIZEOF_POINTER__ == 8
#define CESTER__PADDING unsigned : 32;
#else
#define CESTER__PADDING
#endif

typedef struct test_instance {
  unsigned argc;
  CESTER__PADDING
  char **argv;
  void *arg;
} TestInstance;

enum cester_test_status {
  CESTER_RESULT_SUCCESS,
  CESTER_RESULT_FAILURE,
  CESTER_RESULT_TERMINATED,
  CESTER_RESULT_SEGFAULT,
  CESTER_RESULT_UNRELEASED_STREAM,
#if !defined(CESTER_NO_MEM_TEST)
  CESTER_RESULT_MEMORY_LEAK,
#endif
  CESTER_RESULT_TIMED_OUT,
  CESTER_RESULT_UNKNOWN
};

typedef void (*cester__function)(void);

enum cester__switch {
  CESTER__WITHOUT_MEMTEST = 1,
  CESTER__WITHOUT_CAPTURE = 2,
  CESTER__WITHOUT_TIME = 4,
  CESTER__WITHOUT_SIGNAL = 8,
  CESTER__WITHOUT_INFO = 16,
  CESTER__PLAIN_MARKS = 32
};

/* Describes one translation unit. unit.h fills it in. */
struct cester__unit {
  const char *mark;
  const char *source;
  const char *compiler;
  unsigned switches;
  CESTER__PADDING
  /* In C++ this calls `body` and turns an escaping exception into a failure. In C it is null. */
  void (*guard)(cester__function body);
};

#endif
