/* Under `-std=c99` and its kin, Linux's C libraries hide the POSIX names that the runtime needs. A
 * feature macro would come too late after a system header, and would show the test file hundreds of
 * names. So these few are declared here. The numbers are Linux's, on all processors but those that
 * the check below refuses. */
#if defined(__linux__) && defined(CESTER__POSIX) && !defined(_DEFAULT_SOURCE) && \
    !defined(_GNU_SOURCE) && !defined(_BSD_SOURCE)

#if defined(__mips__) || defined(__sparc__) || defined(__alpha__) || defined(__hppa__) || \
    (__SIZEOF_LONG__ == 4 && (!defined(__GLIBC__) || defined(__USE_FILE_OFFSET64)))
#error "on this target, cester.h needs -D_DEFAULT_SOURCE or a -std=gnu* mode"
#endif

#ifdef __GLIBC__
#include <bits/types/siginfo_t.h>
#include <bits/types/sigset_t.h>
#include <bits/types/stack_t.h>
#include <bits/types/struct_timespec.h>

#include <bits/sigaction.h>
#ifndef __USE_POSIX
#define sigjmp_buf jmp_buf
#define sigsetjmp __sigsetjmp
#endif
#ifndef __USE_XOPEN2K8
#define O_DIRECTORY __O_DIRECTORY
#define O_NOFOLLOW __O_NOFOLLOW
#endif
#if !defined(__USE_XOPEN_EXTENDED) && !defined(__USE_XOPEN2K8)
extern int waitid(int, unsigned, siginfo_t *, int);
#define P_ALL 0
#endif
#elif !defined(SIG_BLOCK)
/* musl's headers can be read twice. */
#define _BSD_SOURCE 1
#undef _SIGNAL_H
#include <signal.h>
#undef _BSD_SOURCE
#define sigjmp_buf jmp_buf
extern int sigsetjmp(jmp_buf, int) __attribute((__returns_twice__));
extern int waitid(idtype_t, unsigned, siginfo_t *, int);
#endif

#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>

#ifndef AT_FDCWD
#define AT_FDCWD (-100)
#define AT_SYMLINK_NOFOLLOW 0x100
#define AT_REMOVEDIR 0x200
#endif
#ifndef F_DUPFD_CLOEXEC
#define F_DUPFD_CLOEXEC 1030
#endif
#ifndef CLOCK_MONOTONIC
#define CLOCK_MONOTONIC 1
#endif
#ifndef MAP_ANONYMOUS
#define MAP_ANONYMOUS 0x20
#endif
#ifndef S_IFMT
#define S_IFMT 0170000
#define S_IFREG 0100000
#endif
#ifndef SA_ONSTACK
#define SA_ONSTACK 0x08000000
#endif
#ifndef SA_RESTART
#define SA_RESTART 0x10000000
#define SA_NODEFER 0x40000000
#endif
#ifndef SA_SIGINFO
#define SA_SIGINFO 4
#endif
#ifndef SA_NOCLDWAIT
#define SA_NOCLDWAIT 2
#endif
#ifndef SS_DISABLE
#define SS_DISABLE 2
#endif
#ifndef WEXITED
#define WEXITED 4
#define WCONTINUED 8
#define WNOWAIT 0x01000000
#endif
#ifndef WIFCONTINUED
#define WIFCONTINUED(status) ((status) == 0xFFFF)
#endif

extern int clock_gettime(int, struct timespec *);
extern int fchmodat(int, const char *, mode_t, int);
extern DIR *fdopendir(int);
extern int fileno(FILE *);
extern int fstatat(int, const char *, struct stat *, int);
extern int ftruncate(int, off_t);
extern int kill(pid_t, int);
extern char *mkdtemp(char *);
extern int mkstemp(char *);
extern int nanosleep(const struct timespec *, struct timespec *);
extern int on_exit(void (*)(int, void *), void *);
extern int openat(int, const char *, int, ...);
extern ssize_t pread(int, void *, size_t, off_t);
extern ssize_t readlink(const char *, char *, size_t);
extern int sigaction(int, const struct sigaction *, struct sigaction *);
extern int sigaddset(sigset_t *, int);
extern int sigaltstack(const stack_t *, stack_t *);
extern int sigemptyset(sigset_t *);
extern int sigismember(const sigset_t *, int);
extern void siglongjmp(sigjmp_buf, int);
extern int sigprocmask(int, const sigset_t *, sigset_t *);
extern int snprintf(char *, size_t, const char *, ...);
extern int unlinkat(int, const char *, int);
extern int unsetenv(const char *);
extern pid_t wait4(pid_t, int *, int, struct rusage *);
#endif
