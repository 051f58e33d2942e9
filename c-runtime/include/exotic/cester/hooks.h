/* Internal: the functions through which a suite's calls to the allocators pass, so that the leak
 * tracker sees them where there is no checked heap. `CESTER__HOOK_f(name, next)` defines `name`,
 * which stands in for `f` and calls `next`. The link step chooses which are needed. */
#ifndef CESTER__HOOKS_H
#define CESTER__HOOKS_H

#include "dispatch.h"

/* clang 16 objects even to a cast that gives a function its true type back. */
#if defined(__clang__) && __clang_major__ >= 16
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wcast-function-type-strict"
#endif

#define CESTER__DEFINE(type, name, parameters) \
  type name parameters;                        \
  type name parameters

/* Tells the tracker who called, so that a leak can say where its block was allocated. */
#define CESTER__NOTE_CALLER() cester__hook_caller(__builtin_return_address(0))

/* Functions that release or move a block */

#define CESTER__HOOK_free(name, next)          \
  CESTER__DEFINE(void, name, (void *block)) {  \
    cester__hook_free(block);                  \
    CESTER__AS(void (*)(void *), next)(block); \
  }

#define CESTER__HOOK_realloc(name, next)                                                   \
  CESTER__DEFINE(void *, name, (void *block, size_t size)) {                               \
    CESTER__NOTE_CALLER();                                                                 \
    return cester__hook_realloc(block, size, CESTER__AS(void *(*)(void *, size_t), next)); \
  }

#define CESTER__HOOK_reallocarray(name, next)                                            \
  CESTER__DEFINE(void *, name, (void *old, size_t count, size_t size)) {                 \
    void *block = CESTER__AS(void *(*)(void *, size_t, size_t), next)(old, count, size); \
    CESTER__NOTE_CALLER();                                                               \
    if (block || count == 0 || size == 0) cester__hook_resized(old, block, count *size); \
    return block;                                                                        \
  }

#define CESTER__READS_LINE(name, next, parameters, arguments)               \
  CESTER__DEFINE(ptrdiff_t, name, parameters) {                             \
    char *old = line ? *line : 0;                                           \
    ptrdiff_t length = CESTER__AS(ptrdiff_t(*) parameters, next) arguments; \
    CESTER__NOTE_CALLER();                                                  \
    if (line && capacity) cester__hook_resized(old, *line, *capacity);      \
    return length;                                                          \
  }
#define CESTER__HOOK_getline(name, next)                                      \
  CESTER__READS_LINE(name, next, (char **line, size_t *capacity, void *file), \
                     (line, capacity, file))
#define CESTER__HOOK_getdelim(name, next)                                              \
  CESTER__READS_LINE(name, next, (char **line, size_t *capacity, int end, void *file), \
                     (line, capacity, end, file))
#define CESTER__HOOK___getdelim CESTER__HOOK_getdelim

/* Functions that return a block of a given size */

#define CESTER__HOOK_malloc(name, next)                                    \
  CESTER__DEFINE(void *, name, (size_t size)) {                            \
    CESTER__NOTE_CALLER();                                                 \
    return cester__hook_malloc(size, CESTER__AS(void *(*)(size_t), next)); \
  }
#define CESTER__HOOK_calloc(name, next)                                                   \
  CESTER__DEFINE(void *, name, (size_t count, size_t size)) {                             \
    CESTER__NOTE_CALLER();                                                                \
    return cester__hook_calloc(count, size, CESTER__AS(void *(*)(size_t, size_t), next)); \
  }

#define CESTER__HOOK_aligned_alloc(name, next)                                  \
  CESTER__DEFINE(void *, name, (size_t alignment, size_t size)) {               \
    void *block = CESTER__AS(void *(*)(size_t, size_t), next)(alignment, size); \
    CESTER__NOTE_CALLER();                                                      \
    cester__hook_allocated(block, size);                                        \
    return block;                                                               \
  }
#define CESTER__HOOK_memalign CESTER__HOOK_aligned_alloc

#define CESTER__HOOK_posix_memalign(name, next)                                           \
  CESTER__DEFINE(int, name, (void **out, size_t alignment, size_t size)) {                \
    int error = CESTER__AS(int (*)(void **, size_t, size_t), next)(out, alignment, size); \
    CESTER__NOTE_CALLER();                                                                \
    if (error == 0) cester__hook_allocated(*out, size);                                   \
    return error;                                                                         \
  }

/* Functions that return a new string */

#define CESTER__HOOK_strdup(name, next)                                        \
  CESTER__DEFINE(char *, name, (const char *text)) {                           \
    CESTER__NOTE_CALLER();                                                     \
    return cester__hook_copy(CESTER__AS(char *(*)(const char *), next)(text)); \
  }
#define CESTER__HOOK_strndup(name, next)                                                     \
  CESTER__DEFINE(char *, name, (const char *text, size_t size)) {                            \
    CESTER__NOTE_CALLER();                                                                   \
    return cester__hook_copy(CESTER__AS(char *(*)(const char *, size_t), next)(text, size)); \
  }

#endif
