/* Linux: reads all the memory in which a program can keep a pointer. */
#include "../../base/chars.h"
#include "../../base/text.h"
#include "../files.h"
#include "../heap.h"
#include "../system.h"

#if PLATFORM_CHECKS_HEAP
#include <string.h>
#include <unistd.h>

/* These are declared under names of our own, so that nothing depends on feature macros. */
union thread_attributes {
  char bytes[128];
  long double alignment;
};
/* An older glibc keeps threads in a library that the program may not link. */
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 34
#define THREAD_FUNCTION(symbol) __asm__(symbol)
#define CAN_START_THREAD 1
#else
#define THREAD_FUNCTION(symbol) __asm__(symbol) __attribute__((__weak__))
#define CAN_START_THREAD (cester__create_thread != NULL)
#endif
CESTER__EXTERN int cester__init_attributes(union thread_attributes *)
    THREAD_FUNCTION("pthread_attr_init");
CESTER__EXTERN int cester__set_stack_size(union thread_attributes *, size_t)
    THREAD_FUNCTION("pthread_attr_setstacksize");
CESTER__EXTERN int cester__create_thread(void **, union thread_attributes *, void *(*)(void *),
                                         void *) THREAD_FUNCTION("pthread_create");
CESTER__EXTERN int cester__join_thread(void *, void **) THREAD_FUNCTION("pthread_join");
CESTER__EXTERN char cester__never_had_threads __asm__("__libc_single_threaded")
    __attribute__((__weak__));
CESTER__EXTERN int cester__resident_pages(const void *, size_t, unsigned char *) __asm__("mincore");
CESTER__EXTERN int cester__set_group(gid_t) __asm__("setegid");

static void *do_nothing(void *nothing) { return nothing; }

/* glibc keeps the stacks of finished threads for later use, and their old contents would hide
 * leaks. It keeps only 40 MB of them, so a larger one pushes the others out. */
static void drop_dead_stacks(void) {
#ifdef __GLIBC__
  union thread_attributes attributes;
  void *thread;
  if ((&cester__never_had_threads && cester__never_had_threads) || !CAN_START_THREAD) return;
  cester__init_attributes(&attributes);
  cester__set_stack_size(&attributes, 64ul << 20);
  if (cester__create_thread(&thread, &attributes, do_nothing, NULL) == 0)
    cester__join_thread(thread, NULL);
#else
  (void)do_nothing;
#endif
}

void platform_settle_roots(int is_thorough) {
  static char nothing[1];
  if (!is_thorough) {
    /* `strtok` still points into the last text that it was given. */
    if (!strtok(nothing, " ")) drop_dead_stacks();
  } else if (platform_thread_count() > 1) {
    /* To change an id, the C library runs a handler on every thread, with a signal that none can
     * block. The kernel stores each thread's registers on its stack for that. */
    cester__set_group(getegid());
  }
}

int platform_list_mappings(struct text *mappings) {
  return platform_read_file("/proc/self/maps", mappings) && mappings->size > 0;
}

/* A pipe takes this much without blocking, even when the system is short of pipe buffers. */
#define PIECE_SIZE 0x2000u

struct root_reader {
  int pipe[2];
  size_t page_size;
  /* A mapping that is larger than this is mostly an unused reserve, as a thread's stack is. */
  size_t largest_read_whole;
  void (*skip)(const char **from, const char **to);
  root_visitor visit;
};

/* The memory goes through a pipe, because the kernel then gives an error and not a signal for a
 * page that another thread has unmapped or that lies past the end of its file. */
static int read_range(const struct root_reader *reader, const char *from, const char *to) {
  size_t copy[PIECE_SIZE / sizeof(size_t)];
  while (from < to) {
    size_t left = (size_t)(to - from);
    ssize_t size = write(reader->pipe[1], from, left < sizeof copy ? left : sizeof copy);
    if (size > 0) size = read(reader->pipe[0], copy, (size_t)size);
    if (size > 0 && !reader->visit((const char *)copy, (size_t)size)) return 0;
    from += size > 0 ? (size_t)size : reader->page_size - (size_t)from % reader->page_size;
  }
  return 1;
}

static int read_resident_pages(const struct root_reader *reader, const char *from, const char *to) {
  unsigned char resident[1024];
  while (from < to) {
    size_t count = (size_t)(to - from) / reader->page_size, index;
    if (count > sizeof resident) count = sizeof resident;
    if (cester__resident_pages(from, count * reader->page_size, resident) != 0)
      memset(resident, 1, count);
    for (index = 0; index < count; index++, from += reader->page_size) {
      if ((resident[index] & 1) && !read_range(reader, from, from + reader->page_size)) return 0;
    }
  }
  return 1;
}

static int read_mapping(const struct root_reader *reader, const char *from, const char *end) {
  while (from < end) {
    const char *to = end;
    reader->skip(&from, &to);
    if (from >= to) break;
    if (!((size_t)(to - from) > reader->largest_read_whole &&
                  ((size_t)from | (size_t)to) % reader->page_size == 0
              ? read_resident_pages(reader, from, to)
              : read_range(reader, from, to)))
      return 0;
    from = to;
  }
  return 1;
}

/* `line` reads `FROM-TO PERMISSIONS OFFSET DEVICE INODE NAME`. Memory with no name counts even if
 * it is read-only, since a program may seal a table after filling it. */
static int is_root(const char *line, const char **from, const char **to) {
  unsigned long start, end;
  const char *at = read_number(line, 16, ~0ul, &start);
  if (!at || (at = read_number(at + 1, 16, ~0ul, &end)) == NULL) return 0;
  *from = (const char *)start;
  *to = (const char *)end;
  return at[1] == 'r' && at[4] == 'p' && (at[2] == 'w' || at[span_until(at, "/[\n")] == '\n');
}

int platform_visit_roots(const struct text *mappings, const char *live_stack, int is_thorough,
                         void (*skip)(const char **from, const char **to), root_visitor visit) {
  struct root_reader reader;
  const char *line, *from, *to;
  if (pipe(reader.pipe) != 0) return 0;
  reader.page_size = platform_page_size();
  reader.largest_read_whole = is_thorough ? 256ul << 20 : 1ul << 20;
  reader.skip = skip;
  reader.visit = visit;
  for (line = mappings->data; line < mappings->data + mappings->size;
       line += span_until(line, "\n") + 1) {
    if (!is_root(line, &from, &to)) continue;
    if (from <= live_stack && live_stack < to) from = live_stack;
    if (!read_mapping(&reader, from, to)) break;
  }
  close(reader.pipe[0]);
  close(reader.pipe[1]);
  return 1;
}
#endif
