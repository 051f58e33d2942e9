/* Internal: hooks, as in hooks.h, for the functions that hand over their blocks in less direct
 * ways: in a list, through a format's arguments, or when a stream is closed. */
#ifndef CESTER__HOOKS_INDIRECT_H
#define CESTER__HOOKS_INDIRECT_H

#include "hooks.h"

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
