/* Everything that the runtime asks of the system. A port is one implementation of this file. */

#if defined(CESTER__BARE) || defined(__TINYC__)
#define PLATFORM_HAS_ATOMICS 0
#define THREAD_LOCAL
#define ATOMIC_SWAP(place, value) (*(place) = (value), 0)
#define ATOMIC_RELEASE(place) (*(place) = 0)
#define ATOMIC_ADD(place, value) (*(place) += (value))
#define ATOMIC_OR(place, value) (*(place) |= (value))
#define ATOMIC_FENCE() ((void)0)
#elif defined(_MSC_VER)
#include <intrin.h>
#define PLATFORM_HAS_ATOMICS 1
#define THREAD_LOCAL __declspec(thread)
#define ATOMIC_SWAP(place, value) _InterlockedExchange((volatile long *)(place), value)
#define ATOMIC_RELEASE(place) ATOMIC_SWAP(place, 0)
#define ATOMIC_ADD(place, value) _InterlockedExchangeAdd((volatile long *)(place), value)
#define ATOMIC_OR(place, value) _InterlockedOr((volatile long *)(place), value)
#define ATOMIC_FENCE() _mm_mfence()
#else
#define PLATFORM_HAS_ATOMICS 1
#define THREAD_LOCAL __thread
#define ATOMIC_SWAP(place, value) __sync_lock_test_and_set(place, value)
#define ATOMIC_RELEASE(place) __sync_lock_release(place)
#define ATOMIC_ADD(place, value) __sync_fetch_and_add(place, value)
#define ATOMIC_OR(place, value) __sync_fetch_and_or(place, value)
#define ATOMIC_FENCE() __sync_synchronize()
#endif

#ifdef CESTER__WINDOWS
#define PLATFORM_HAS_BACKSLASH_PATHS 1
#else
#define PLATFORM_HAS_BACKSLASH_PATHS 0
#endif

/* Without processes, every case runs in the runner's own. */
#ifdef CESTER__BARE
#define PLATFORM_HAS_PROCESSES 0
#else
#define PLATFORM_HAS_PROCESSES 1
#endif

/* A process can be copied. Otherwise each starts from `main`, and knows only what its job tells it.
 */
#ifdef CESTER__POSIX
#define PLATFORM_FORKS 1
#else
#define PLATFORM_FORKS 0
#endif
#define PLATFORM_SPAWNS (PLATFORM_HAS_PROCESSES && !PLATFORM_FORKS)

#define PLATFORM_HAS_CLOCK PLATFORM_HAS_PROCESSES

/* The system */

/* Seconds on a clock that all processes share and that never goes back. */
INTERNAL double platform_now(void);
/* Sleeps for less than a second. */
INTERNAL void platform_nap(double seconds);
#define MOMENT 0.00005
INTERNAL long platform_process_id(void);
INTERNAL unsigned platform_cores(void);
INTERNAL unsigned long platform_peak_kilobytes(void);
INTERNAL int platform_is_terminal(FILE *stream);
INTERNAL int platform_is_debugged(void);
/* Resizes memory that no allocator or leak checker knows of. It starts zeroed; size 0 releases it.
 */
INTERNAL void *platform_pages(void *pages, size_t size, size_t new_size);
/* Ends the process without running exit handlers. */
INTERNAL void platform_exit(int status);
/* Appends the words that the process was started with, each with its NUL, where they can be had. */
INTERNAL void platform_command_line(struct text *words);
/* A null-ended list of `NAME=value`, or null. */
INTERNAL char **platform_environment(void);
INTERNAL void platform_set_environment(char **variables);
INTERNAL int platform_folder(struct text *path);
INTERNAL int platform_enter_folder(const char *path);

/* Signals */

/* Takes over the signals and the orphans of this process, and gives them back. */
INTERNAL void platform_begin_run(void);
INTERNAL void platform_end_run(void);
/* The signal that asked the run to end, or 0. */
INTERNAL int platform_interruption(void);
/* Calls `body`. With `recover`, returns the signal that cut it short; else, or otherwise, 0. */
INTERNAL int platform_protect(cester__function body, int recover);
/* True on the thread, and in the process, that is inside `platform_protect`. */
INTERNAL int platform_can_leave(void);
INTERNAL void platform_leave(void);

/* Processes, as the runner sees them */

#define SIGNAL_KILL (-1)
enum { OUTPUT_STDOUT, OUTPUT_STDERR };

/* A place in which one process after another runs. */
struct process;

/* These return null or -1, with `errno` set, when the system refuses. */
INTERNAL struct process *platform_open_process(size_t channel_size, struct channel **channel);
INTERNAL void platform_close_process(struct process *process);
/* Starts a process for the job in the channel. Returns 1 in the runner. Where the new process is a
 * copy, it returns 0 there; where it starts from `main`, it finds `platform_inherited_channel`. */
INTERNAL int platform_start(struct process *process);
INTERNAL struct channel *platform_inherited_channel(void);
/* Sleeps until a process prints, ends or wakes the runner, but no longer than `seconds`. */
INTERNAL void platform_wait(double seconds);
INTERNAL size_t platform_read(struct process *process, int output, char *bytes, size_t size);
/* Returns 1 and fills in `how`, `code` and the peak once the process is over. */
INTERNAL int platform_reap(struct process *process, struct ending *ending);
INTERNAL void platform_signal(struct process *process, int number);
/* Has a job pass `channel->relay` on to the case that it started. */
INTERNAL void platform_relay(struct process *process);
/* Counters that later children share. Null where a child cannot watch a case as the runner does. */
INTERNAL volatile unsigned *platform_open_tickets(unsigned count);
INTERNAL void platform_close_tickets(volatile unsigned *tickets, unsigned count);
/* Ends the processes that finished cases left running. */
INTERNAL void platform_sweep(void);

/* Processes, from the inside */

INTERNAL void platform_wake_runner(void);
/* Whether the runner has yet to read some output. Also reopens standard streams that were closed.
 */
INTERNAL int platform_output_pending(void);
/* True in a process that a case forked. */
INTERNAL int platform_is_offspring(void);
/* Runs `body`, which does not return, in a copy of this process, and waits for it. */
INTERNAL int platform_run_copy(void (*body)(void *), void *argument, struct ending *ending);
/* For a host that returns to `main`: gives back the standard streams that the run began with. */
INTERNAL void platform_restore_streams(void);

/* Files. Those that return int give 0, with `errno` set, on failure. */

struct redirection;

/* Points the stream's descriptor at a scratch file in `folder`. */
INTERNAL struct redirection *platform_redirect(FILE *stream, const char *folder);
INTERNAL void platform_redirected_text(struct redirection *redirection, struct text *text);
INTERNAL void platform_empty_redirection(struct redirection *redirection);
INTERNAL void platform_end_redirection(struct redirection *redirection);

INTERNAL const char *platform_temp_root(void);
INTERNAL int platform_make_temp_folder(struct text *path);
INTERNAL void platform_remove_folder(const char *path);
/* Writes the file whole or not at all. */
INTERNAL int platform_write_file(const char *path, const char *bytes, size_t size);
/* Fills in `how` and `code`. */
INTERNAL int platform_run_program(const char *const *words, const char *input, struct text *out,
                                  struct text *err, struct ending *ending);
