/* Internal: the functions through which a suite's calls to the allocators pass, so that the leak
 * tracker sees them. `CESTER__HOOK_f(name, next)` defines `name`, which stands in for `f` and calls
 * `next`. The link step chooses which are needed. */
#ifndef CESTER__HOOKS_H
#define CESTER__HOOKS_H

#include <stdarg.h>

#include "dispatch.h"

#define CESTER__DEFINE(type, name, parameters) \
  type name parameters;                        \
  type name parameters

/* Tells the tracker who called, so that a leak can say where its block was allocated. */
#define CESTER__NOTE_CALLER() cester__hook_caller(__builtin_return_address(0))

/* The C library's own functions are not used here, since the suite may have replaced them. */
static __inline__ size_t cester__text_size(const void *text, size_t unit) {
  const volatile char *bytes = (const volatile char *)text;
  size_t size = 0, zeros = 0;
  while (text && zeros < unit) {
    if (size % unit == 0) zeros = 0;
    zeros += bytes[size++] == 0;
  }
  return size;
}

static __inline__ void *cester__track_text(void *text, size_t unit) {
  cester__hook_allocated(text, cester__text_size(text, unit));
  return text;
}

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

#define CESTER__ALLOCATES(name, next, parameters, arguments)       \
  CESTER__DEFINE(void *, name, parameters) {                       \
    void *block = CESTER__AS(void *(*)parameters, next) arguments; \
    CESTER__NOTE_CALLER();                                         \
    cester__hook_allocated(block, size);                           \
    return block;                                                  \
  }
#define CESTER__HOOK_aligned_alloc(name, next) \
  CESTER__ALLOCATES(name, next, (size_t alignment, size_t size), (alignment, size))
#define CESTER__HOOK_memalign CESTER__HOOK_aligned_alloc
#define CESTER__HOOK_valloc(name, next) CESTER__ALLOCATES(name, next, (size_t size), (size))
#define CESTER__HOOK_pvalloc CESTER__HOOK_valloc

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

/* The string is new only if the caller gave no `buffer` for it. */
#define CESTER__MAKES_TEXT(name, next, parameters, arguments, buffer, unit) \
  CESTER__DEFINE(void *, name, parameters) {                                \
    void *text = CESTER__AS(void *(*)parameters, next) arguments;           \
    CESTER__NOTE_CALLER();                                                  \
    return buffer ? text : cester__track_text(text, unit);                  \
  }
#define CESTER__HOOK_wcsdup(name, next) \
  CESTER__MAKES_TEXT(name, next, (const void *source), (source), 0, sizeof(wchar_t))
#define CESTER__HOOK_realpath(name, next) \
  CESTER__MAKES_TEXT(name, next, (const char *path, char *buffer), (path, buffer), buffer, 1)
#define CESTER__HOOK_getcwd(name, next) \
  CESTER__MAKES_TEXT(name, next, (char *buffer, size_t size), (buffer, size), buffer, 1)
#define CESTER__HOOK_canonicalize_file_name(name, next) \
  CESTER__MAKES_TEXT(name, next, (const char *path), (path), 0, 1)
#define CESTER__HOOK_tempnam(name, next) \
  CESTER__MAKES_TEXT(name, next, (const char *folder, const char *prefix), (folder, prefix), 0, 1)
#define CESTER__HOOK_get_current_dir_name(name, next) \
  CESTER__MAKES_TEXT(name, next, (void), (), 0, 1)

/* Functions that format into a new string. `next` takes a `va_list` in each of them. */

static __inline__ int cester__track_formatted(char **out, int length) {
  if (length >= 0) cester__hook_allocated(*out, (size_t)length + 1);
  return length;
}
#define CESTER__VASPRINTF(next) \
  cester__track_formatted(      \
      out, CESTER__AS(int (*)(char **, const char *, va_list), next)(out, format, list))
#define CESTER__VASPRINTF_CHK(next)                                                            \
  cester__track_formatted(out, CESTER__AS(int (*)(char **, int, const char *, va_list), next)( \
                                   out, level, format, list))
#define CESTER__WITH_LIST(call) \
  va_list list;                 \
  int length;                   \
  va_start(list, format);       \
  CESTER__NOTE_CALLER();        \
  length = call;                \
  va_end(list);                 \
  return length;

#define CESTER__HOOK_vasprintf(name, next)                                    \
  CESTER__DEFINE(int, name, (char **out, const char *format, va_list list)) { \
    CESTER__NOTE_CALLER();                                                    \
    return CESTER__VASPRINTF(next);                                           \
  }
#define CESTER__HOOK___vasprintf_chk(name, next)                                         \
  CESTER__DEFINE(int, name, (char **out, int level, const char *format, va_list list)) { \
    CESTER__NOTE_CALLER();                                                               \
    return CESTER__VASPRINTF_CHK(next);                                                  \
  }
#define CESTER__HOOK_asprintf(name, next)                            \
  CESTER__DEFINE(int, name, (char **out, const char *format, ...)) { \
    CESTER__WITH_LIST(CESTER__VASPRINTF(next))                       \
  }
#define CESTER__HOOK___asprintf_chk(name, next)                                 \
  CESTER__DEFINE(int, name, (char **out, int level, const char *format, ...)) { \
    CESTER__WITH_LIST(CESTER__VASPRINTF_CHK(next))                              \
  }

#endif
