/* Internal: puts the runtime in front of the C library's allocator, for all code in the process.
 *
 * Each function is only a jump through a pointer that the runtime sets. So a sanitizer that is in
 * charge sees the true caller, and the function has one address in the program and its libraries.
 */
#ifndef CESTER__ALLOCATOR_H
#define CESTER__ALLOCATOR_H

/* A one-file copy takes each header where it is first included, which must be outside any `#if`. */
#include "dispatch.h"

#if defined(__linux__) && defined(__ELF__) && defined(__GNUC__) && !defined(__TINYC__) && \
    !defined(__ANDROID__) && !defined(CESTER__BARE)
#include "trampoline.h"
#endif

#if defined(CESTER__JUMP) && defined(__linux__) && !defined(__ANDROID__) && !defined(CESTER__BARE)
#define CESTER__CHECKED_HEAP 1

/* A function's number is the index of its pointer in `cester__allocator`. */
#define CESTER__EACH_ALLOCATOR(X, extra) \
  X(0, malloc, extra)                    \
  X(1, calloc, extra)                    \
  X(2, realloc, extra)                   \
  X(3, free, extra)                      \
  X(4, memalign, extra)                  \
  X(5, aligned_alloc, extra)             \
  X(6, posix_memalign, extra)            \
  X(7, valloc, extra)                    \
  X(8, pvalloc, extra)                   \
  X(9, malloc_usable_size, extra)
/* A sanitizer has its own versions of these, which do not call `malloc`. */
#define CESTER__EACH_COPIER(X, extra) X(10, strdup, extra) X(11, strndup, extra)

/* `binding` is ".weak" or ".globl". The symbol is given no
 * size, because valgrind would otherwise replace it and hide the calls from the runtime. */
#define CESTER__ALLOCATOR_AS(index, symbol, binding)                             \
  __asm__(".pushsection .text\n.balign 8\n" binding " " symbol "\n.type " symbol \
          ", %function\n" CESTER__MODE symbol                                    \
          ":\n" CESTER__JUMP("cester__allocator+" #index                         \
                             "*" CESTER__PREFIX(__SIZEOF_POINTER__)) ".popsection\n");
#define CESTER__ALLOCATOR(index, name, binding) CESTER__ALLOCATOR_AS(index, #name, binding)
#else
#define CESTER__CHECKED_HEAP 0
#endif

#endif
