/* POSIX: the clock, raw memory, and facts about this process. */
#include "system.h"

#include "family.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

double platform_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void platform_sleep(double seconds) {
  struct timespec pause = {0, 0};
  pause.tv_nsec = (long)(seconds * 1e9);
  nanosleep(&pause, NULL);
}

long platform_process_id(void) { return (long)getpid(); }

unsigned platform_cores(void) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
  return cores > 0 ? (unsigned)cores : 1;
}

unsigned long peak_of(const struct rusage *usage) {
#ifdef __APPLE__
  return (unsigned long)usage->ru_maxrss / 1024;
#else
  return (unsigned long)usage->ru_maxrss;
#endif
}

unsigned long platform_peak_kilobytes(void) {
  struct rusage usage;
  return getrusage(RUSAGE_SELF, &usage) == 0 ? peak_of(&usage) : 0;
}

int platform_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

#ifdef __APPLE__
#include <sys/sysctl.h>

int platform_is_debugged(void) {
  int name[4] = {CTL_KERN, KERN_PROC, KERN_PROC_PID, 0};
  struct kinfo_proc about;
  size_t size = sizeof about;
  name[3] = getpid();
  return sysctl(name, 4, &about, &size, NULL, 0) == 0 && (about.kp_proc.p_flag & P_TRACED) != 0;
}
#else
/* A tracer such as strace is not a debugger: under it a case keeps its own process and time limit.
 */
int platform_is_debugged(void) {
  const char *line = strstr(read_process_file("self", "status"), "TracerPid:");
  long tracer = line ? atol(line + strlen("TracerPid:")) : 0;
  const char *name;
  char number[24];
  if (tracer <= 0) return 0;
  sprintf(number, "%ld", tracer);
  name = read_process_file(number, "comm");
  return strstr(name, "gdb") || strstr(name, "lldb") || strstr(name, "LLDB");
}
#endif

unsigned platform_thread_count(void) {
  const char *line = strstr(read_process_file("self", "status"), "Threads:");
  return line ? (unsigned)atol(line + strlen("Threads:")) : 1;
}

void *map_pages(size_t size, int sharing) {
  void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
  return pages == MAP_FAILED ? NULL : pages;
}

void *platform_pages(void *pages, size_t size, size_t new_size) {
  void *moved;
#ifdef MREMAP_MAYMOVE
  if (pages && new_size) {
    moved = mremap(pages, size, new_size, MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? NULL : moved;
  }
#endif
  moved = new_size ? map_pages(new_size, MAP_PRIVATE) : NULL;
  if (moved && pages) memcpy(moved, pages, size);
  if (pages && (moved || !new_size)) munmap(pages, size);
  return moved;
}

size_t platform_mapping_unit(void) { return (size_t)sysconf(_SC_PAGESIZE); }

/* The address is only a hint, because MAP_FIXED would replace whatever is there. */
int platform_map_at(size_t address, size_t size) {
  void *pages =
      mmap((void *)address, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == (void *)address) return 1;
  if (pages != MAP_FAILED) munmap(pages, size);
  return 0;
}

void platform_unmap(size_t address, size_t size) { munmap((void *)address, size); }

void platform_exit(int status) { _exit(status); }
