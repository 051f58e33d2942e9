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

/* Functions that return a list */

#define CESTER__HOOK_backtrace_symbols(name, next)                                           \
  CESTER__DEFINE(char **, name, (void *const *frames, int count)) {                          \
    char **texts = CESTER__AS(char **(*)(void *const *, int), next)(frames, count);          \
    size_t size = 0;                                                                         \
    while (texts && count-- > 0) size += sizeof *texts + cester__text_size(texts[count], 1); \
    CESTER__NOTE_CALLER();                                                                   \
    cester__hook_allocated(texts, size);                                                     \
    return texts;                                                                            \
  }

/* An entry gives its own size after two numbers, each of which takes `number_size` bytes. */
static __inline__ void cester__track_entries(unsigned short **entries, int count,
                                             size_t number_size) {
  int index;
  cester__hook_allocated(entries, (size_t)count * sizeof *entries);
  for (index = 0; index < count; index++)
    cester__hook_allocated(entries[index], entries[index][2 * number_size / sizeof(short)]);
}

#define CESTER__LISTS_FOLDER(name, next, parameters, arguments, number_size) \
  CESTER__DEFINE(int, name, parameters) {                                    \
    int count = CESTER__AS(int(*) parameters, next) arguments;               \
    CESTER__NOTE_CALLER();                                                   \
    if (count >= 0) cester__track_entries(*out, count, number_size);         \
    return count;                                                            \
  }
#define CESTER__SCANDIR(name, next, number_size)                                                \
  CESTER__LISTS_FOLDER(                                                                         \
      name, next,                                                                               \
      (const char *path, unsigned short ***out, cester__function keep, cester__function order), \
      (path, out, keep, order), number_size)
#define CESTER__SCANDIRAT(name, next, number_size)                                                \
  CESTER__LISTS_FOLDER(name, next,                                                                \
                       (int from, const char *path, unsigned short ***out, cester__function keep, \
                        cester__function order),                                                  \
                       (from, path, out, keep, order), number_size)
#define CESTER__HOOK_scandir(name, next) CESTER__SCANDIR(name, next, sizeof(long))
#define CESTER__HOOK_scandir64(name, next) CESTER__SCANDIR(name, next, 8)
#define CESTER__HOOK_scandirat(name, next) CESTER__SCANDIRAT(name, next, sizeof(long))
#define CESTER__HOOK_scandirat64(name, next) CESTER__SCANDIRAT(name, next, 8)

/* `scanf` and its kin, which allocate for a conversion such as `%ms`. `next` takes a `va_list`. */

static __inline__ int cester__is_one_of(char letter, const char *letters) {
  while (*letters && *letters != letter) letters++;
  return *letters != 0;
}

/* `count` conversions were stored. One that numbers its argument, as `%1$ms` does, ends the search.
 */
static __inline__ void cester__track_scanned(const char *at, int count, va_list list) {
  while (count > 0 && *at) {
    int is_stored = 1, allocates = 0;
    size_t width = 0, unit = 1;
    char conversion;
    void **out;
    if (*at++ != '%') continue;
    for (; cester__is_one_of(*at, "*'I0123456789mhlLqjzt"); at++) {
      if (*at == '*') is_stored = 0;
      if (*at == 'm') allocates = 1;
      if (*at == 'l') unit = sizeof(wchar_t);
      if (*at >= '0' && *at <= '9') width = width * 10 + (size_t)(*at - '0');
    }
    conversion = *at++;
    if (!cester__is_one_of(conversion, "%diouxXbaAeEfFgGpncCsS[")) return;
    if (conversion == '[') {
      /* A `]` that comes first in the set is one of its letters. */
      at += *at == '^';
      at += *at == ']';
      while (*at && *at != ']') at++;
    }
    if (conversion == '%' || !is_stored) continue;
    out = va_arg(list, void **);
    count -= conversion != 'n';
    if (conversion == 'C' || conversion == 'S') unit = sizeof(wchar_t);
    if (allocates && cester__is_one_of(conversion, "sS[")) cester__track_text(*out, unit);
    if (allocates && cester__is_one_of(conversion, "cC"))
      cester__hook_allocated(*out, (width ? width : 1) * unit);
  }
}

/* `start` fills `each` with the arguments. They are gone through twice. */
#define CESTER__SCANS(name, parameters, start, call) \
  CESTER__DEFINE(int, name, parameters) {            \
    va_list each;                                    \
    int count;                                       \
    start;                                           \
    count = call;                                    \
    va_end(each);                                    \
    CESTER__NOTE_CALLER();                           \
    start;                                           \
    cester__track_scanned(format, count, each);      \
    va_end(each);                                    \
    return count;                                    \
  }
#define CESTER__VSCANF(next) CESTER__AS(int (*)(const char *, va_list), next)(format, each)
#define CESTER__VFSCANF(next) \
  CESTER__AS(int (*)(void *, const char *, va_list), next)(from, format, each)

#define CESTER__HOOK_scanf(name, next) \
  CESTER__SCANS(name, (const char *format, ...), va_start(each, format), CESTER__VSCANF(next))
#define CESTER__HOOK_vscanf(name, next)                                                  \
  CESTER__SCANS(name, (const char *format, va_list list), __builtin_va_copy(each, list), \
                CESTER__VSCANF(next))
#define CESTER__HOOK_fscanf(name, next)                                              \
  CESTER__SCANS(name, (void *from, const char *format, ...), va_start(each, format), \
                CESTER__VFSCANF(next))
#define CESTER__HOOK_vfscanf(name, next)                              \
  CESTER__SCANS(name, (void *from, const char *format, va_list list), \
                __builtin_va_copy(each, list), CESTER__VFSCANF(next))
#define CESTER__HOOK_sscanf CESTER__HOOK_fscanf
#define CESTER__HOOK_vsscanf CESTER__HOOK_vfscanf

/* Streams that write to memory. Their buffer moves until they are closed, so until then the tracker
 * is given the stream in its place. */

#define CESTER__MOST_MEMORY_STREAMS 256

struct cester__memory_stream {
  /* Null if the entry is free. */
  void *file;
  void **buffer;
  const size_t *length;
  size_t unit;
};

/* A processor that has no atomic instructions is taken to run one thread. */
static __inline__ int cester__replace(void **at, void *old, void *value) {
#if __GCC_ATOMIC_POINTER_LOCK_FREE == 2
  return __atomic_load_n(at, __ATOMIC_RELAXED) == old &&
         __atomic_compare_exchange_n(at, &old, value, 0, __ATOMIC_ACQ_REL, __ATOMIC_RELAXED);
#else
  if (*at != old) return 0;
  *at = value;
  return 1;
#endif
}

/* Takes the entry that holds `old`, and puts `file` there. Returns null if there is none. */
static __inline__ struct cester__memory_stream *cester__take_stream(void *old, void *file) {
  static struct cester__memory_stream all[CESTER__MOST_MEMORY_STREAMS];
  struct cester__memory_stream *stream;
  for (stream = all; stream < all + CESTER__MOST_MEMORY_STREAMS; stream++) {
    if (cester__replace(&stream->file, old, file)) return stream;
  }
  return 0;
}

/* An entry may already hold the new stream's address, if a shared library closed an earlier one. */
#define CESTER__OPENS_MEMORY(name, next, unit_size)                                    \
  CESTER__DEFINE(void *, name, (void **buffer, size_t *length)) {                      \
    void *file = CESTER__AS(void *(*)(void **, size_t *), next)(buffer, length);       \
    struct cester__memory_stream *stream = file ? cester__take_stream(file, file) : 0; \
    if (file && !stream) stream = cester__take_stream(0, file);                        \
    if (!stream) return file;                                                          \
    stream->buffer = buffer;                                                           \
    stream->length = length;                                                           \
    stream->unit = unit_size;                                                          \
    CESTER__NOTE_CALLER();                                                             \
    cester__hook_allocated(file, unit_size);                                           \
    return file;                                                                       \
  }
#define CESTER__HOOK_open_memstream(name, next) CESTER__OPENS_MEMORY(name, next, 1)
#define CESTER__HOOK_open_wmemstream(name, next) CESTER__OPENS_MEMORY(name, next, sizeof(wchar_t))

/* Closing frees the stream, so meanwhile the tracker is given the address of a local variable. */
#define CESTER__HOOK_fclose(name, next)                                                     \
  CESTER__DEFINE(int, name, (void *file)) {                                                 \
    int result;                                                                             \
    struct cester__memory_stream *stream = file ? cester__take_stream(file, &result) : 0;   \
    int is_tracked = stream && cester__hook_resized(file, &result, 0);                      \
    result = CESTER__AS(int (*)(void *), next)(file);                                       \
    if (is_tracked)                                                                         \
      cester__hook_resized(&result, *stream->buffer, (*stream->length + 1) * stream->unit); \
    if (stream) {                                                                           \
      cester__hook_free(&result);                                                           \
      (void)cester__take_stream(&result, 0);                                                \
    }                                                                                       \
    return result;                                                                          \
  }

#endif
