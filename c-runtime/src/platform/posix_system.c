/* POSIX: the clock, memory and surroundings of a process. */
#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

CESTER__EXTERN char **environ;

static double platform_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static long platform_process_id(void) { return (long)getpid(); }

static void platform_nap(double seconds) {
  struct timespec pause = {0, 0};
  pause.tv_nsec = (long)(seconds * 1e9);
  nanosleep(&pause, NULL);
}

static unsigned platform_cores(void) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
  return cores > 0 ? (unsigned)cores : 1;
}

static unsigned long peak_of(const struct rusage *usage) {
#ifdef __APPLE__
  return (unsigned long)usage->ru_maxrss / 1024;
#else
  return (unsigned long)usage->ru_maxrss;
#endif
}

static unsigned long platform_peak_kilobytes(void) {
  struct rusage usage;
  return getrusage(RUSAGE_SELF, &usage) == 0 ? peak_of(&usage) : 0;
}

static int platform_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

/* Reads the start of a file of Linux's /proc, where `process` is a number or "self". */
static const char *read_process_file(const char *process, const char *name) {
  static char bytes[1024];
  ssize_t size = 0;
  int file;
  snprintf(bytes, sizeof bytes, "/proc/%.32s/%s", process, name);
  file = open(bytes, O_RDONLY);
  if (file >= 0) {
    size = read(file, bytes, sizeof bytes - 1);
    close(file);
  }
  bytes[size > 0 ? size : 0] = '\0';
  return bytes;
}

/* Tracers such as strace are not debuggers: under them a case keeps its own process and limit. */
static int platform_is_debugged(void) {
  const char *line = strstr(read_process_file("self", "status"), "TracerPid:");
  long tracer = line ? atol(line + strlen("TracerPid:")) : 0;
  const char *name;
  char number[24];
  if (tracer <= 0) return 0;
  sprintf(number, "%ld", tracer);
  name = read_process_file(number, "comm");
  return strstr(name, "gdb") || strstr(name, "lldb") || strstr(name, "LLDB");
}

static void *map_pages(size_t size, int sharing) {
  void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
  return pages == MAP_FAILED ? NULL : pages;
}

static void *platform_pages(void *pages, size_t size, size_t new_size) {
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

static void platform_exit(int status) { _exit(status); }

static void platform_command_line(struct text *words) {
  char bytes[1024];
  ssize_t got;
  int file = open("/proc/self/cmdline", O_RDONLY);
  if (file < 0) return;
  while ((got = read(file, bytes, sizeof bytes)) > 0) text_add(words, bytes, (size_t)got);
  close(file);
}

static char **platform_environment(void) { return environ; }

static void platform_set_environment(char **variables) { environ = variables; }

static int platform_folder(struct text *path) {
  char bytes[4096];
  if (!getcwd(bytes, sizeof bytes)) return 0;
  text_put(path, bytes);
  return 1;
}

static int platform_enter_folder(const char *path) { return chdir(path) == 0; }

/* Copies a descriptor far above those that cases open, close in loops, or expect to get. */
static int copy_aside(int descriptor) {
  int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 300);
  return copy >= 0 ? copy : fcntl(descriptor, F_DUPFD_CLOEXEC, 10);
}

static int move_aside(int descriptor) {
  int copy, cause;
  if (descriptor < 0) return -1;
  copy = copy_aside(descriptor);
  cause = errno;
  close(descriptor);
  errno = cause;
  return copy;
}

/* A pipe whose reading end never blocks. */
static int open_pipe(int ends[2]) {
  if (pipe(ends) != 0) return 0;
  ends[0] = move_aside(ends[0]);
  ends[1] = move_aside(ends[1]);
  return ends[0] >= 0 && ends[1] >= 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0;
}

/* Linux ends this process when its parent ends, however that happens. */
static void die_with_parent(pid_t parent) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0);
#endif
  if (getppid() != parent) _exit(1);
}

/* Linux hands this process the orphans of its children, so that they become its own to end. */
static int adopt_orphans(int adopt) {
#ifdef __linux__
  return prctl(PR_SET_CHILD_SUBREAPER, adopt, 0, 0, 0) == 0;
#else
  (void)adopt;
  return 0;
#endif
}
