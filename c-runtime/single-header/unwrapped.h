/* A mock made with `--wrap` would get the runtime's calls too, and could break its reports. So the
 * generator turns each of its calls to these functions into `CESTER__REAL(name)(...)`. The linker
 * defines `__real_name` exactly when it wraps `name`. `strchr` and its kin are left out, since C++
 * overloads them. A board has no such guard, because its C library may not declare these. */
#if defined(CESTER__POSIX) && defined(__ELF__) && defined(__GNUC__) && !defined(__TINYC__)
#define CESTER__UNWRAP(name) \
  static __typeof__(name) cester__real_##name __attribute__((__weakref__("__real_" #name)));
#define CESTER__REAL(name) (cester__real_##name ? cester__real_##name : name)

/* clang-format off */
CESTER__UNWRAP(abort) CESTER__UNWRAP(calloc) CESTER__UNWRAP(fflush) CESTER__UNWRAP(free)
CESTER__UNWRAP(malloc) CESTER__UNWRAP(memcmp) CESTER__UNWRAP(memcpy) CESTER__UNWRAP(memmove)
CESTER__UNWRAP(memset) CESTER__UNWRAP(realloc) CESTER__UNWRAP(snprintf) CESTER__UNWRAP(strcmp)
CESTER__UNWRAP(strlen) CESTER__UNWRAP(strncmp)
CESTER__UNWRAP(atol) CESTER__UNWRAP(clearerr) CESTER__UNWRAP(freopen) CESTER__UNWRAP(fseek)
CESTER__UNWRAP(ftell) CESTER__UNWRAP(fwrite) CESTER__UNWRAP(getenv) CESTER__UNWRAP(raise)
CESTER__UNWRAP(rename) CESTER__UNWRAP(rewind) CESTER__UNWRAP(setvbuf) CESTER__UNWRAP(signal)
CESTER__UNWRAP(sprintf) CESTER__UNWRAP(strerror) CESTER__UNWRAP(exit)

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
CESTER__UNWRAP(_exit) CESTER__UNWRAP(chdir) CESTER__UNWRAP(clock_gettime) CESTER__UNWRAP(close)
CESTER__UNWRAP(closedir) CESTER__UNWRAP(dup2) CESTER__UNWRAP(execvp) CESTER__UNWRAP(fcntl)
CESTER__UNWRAP(fileno) CESTER__UNWRAP(fork) CESTER__UNWRAP(fstat) CESTER__UNWRAP(ftruncate)
CESTER__UNWRAP(getcwd) CESTER__UNWRAP(getpid) CESTER__UNWRAP(getppid) CESTER__UNWRAP(getrusage)
CESTER__UNWRAP(isatty) CESTER__UNWRAP(kill) CESTER__UNWRAP(lseek) CESTER__UNWRAP(mkdir)
CESTER__UNWRAP(mkdtemp) CESTER__UNWRAP(mkstemp) CESTER__UNWRAP(mmap) CESTER__UNWRAP(munmap)
CESTER__UNWRAP(nanosleep) CESTER__UNWRAP(open) CESTER__UNWRAP(opendir) CESTER__UNWRAP(pipe)
CESTER__UNWRAP(poll) CESTER__UNWRAP(pread) CESTER__UNWRAP(read) CESTER__UNWRAP(readdir)
CESTER__UNWRAP(sigaction) CESTER__UNWRAP(sigprocmask) CESTER__UNWRAP(stat) CESTER__UNWRAP(sysconf)
CESTER__UNWRAP(unlink) CESTER__UNWRAP(waitpid) CESTER__UNWRAP(write)
/* clang-format on */
#else
#define CESTER__REAL(name) (name)
#endif
