/* POSIX: forks and watches workers. No process leaves the process group, as Bazel requires. */
#include "process.h"

#include "../../base/memory.h"
#include "../../base/text.h"
#include "../system.h"
#include "child.h"
#include "descriptors.h"
#include "family.h"
#include "handlers.h"
#include "spawn.h"
#include "system.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* This is long enough that suspending the whole run from a terminal does not fail a case. */
#define STOPPED_TOO_LONG 0.5
static struct {
  struct process *all;
  struct pollfd *watched;
  int adopts;
  int spawns;
  /* The ids of children that the user's `main` started, which must not be ended. */
  struct text foreign;
} processes;

void begin_parenting(void) {
  processes.all = NULL;
  text_clear(&processes.foreign);
  list_children(&processes.foreign);
  processes.adopts = adopt_orphans(1);
}

int platform_choose_spawning(void) { return processes.spawns = needs_spawning(); }

int can_adopt_orphans(void) { return processes.adopts; }

static int is_orphan(pid_t id) {
  const struct process *process;
  size_t at;
  for (process = processes.all; process; process = process->next) {
    if (process->id == id) return 0;
  }
  for (at = 0; at < processes.foreign.size; at += sizeof id) {
    if (memcmp(processes.foreign.data + at, &id, sizeof id) == 0) return 0;
  }
  return 1;
}

void platform_end_orphans(void) {
  struct text ids = EMPTY_TEXT;
  int found = 1, rounds;
  /* When an orphan ends, its own children become ours, so this takes several rounds. */
  for (rounds = 0; found && rounds < 100; rounds++) {
    size_t at;
    found = 0;
    text_clear(&ids);
    list_children(&ids);
    for (at = 0; at < ids.size; at += sizeof(pid_t)) {
      pid_t id;
      memcpy(&id, ids.data + at, sizeof id);
      if (!is_orphan(id) || kill(id, SIGKILL) != 0) continue;
      waitpid(id, NULL, 0);
      found = 1;
    }
  }
  text_free(&ids);
}

void platform_close_process(struct process *process) {
  struct process **link = &processes.all;
  int end;
  while (*link && *link != process) link = &(*link)->next;
  if (*link) *link = process->next;
  for (end = 0; end < 4; end++) {
    if (process->link.pipes[end / 2][end % 2] > 0) close(process->link.pipes[end / 2][end % 2]);
  }
  if (process->link.relay) munmap((void *)process->link.relay, process->mapped_size);
  if (process->memory_file > 0) close(process->memory_file);
  memory_free(process);
}

struct process *platform_open_process(size_t memory_size, void **memory) {
  struct process *process = (struct process *)memory_zeroed(1, sizeof *process);
  struct process *other;
  size_t count = 1;
  process->mapped_size = RELAY_SIZE + memory_size;
  process->link.relay =
      (volatile unsigned *)(processes.spawns
                                ? map_inheritable(process->mapped_size, &process->memory_file)
                                : map_pages(process->mapped_size, MAP_SHARED));
  if (!process->link.relay || !open_pipe(process->link.pipes[0]) ||
      !open_pipe(process->link.pipes[1])) {
    int cause = errno;
    platform_close_process(process);
    errno = cause;
    return NULL;
  }
  process->next = processes.all;
  processes.all = process;
  for (other = process; other; other = other->next) count += 2;
  processes.watched =
      (struct pollfd *)memory_resize(processes.watched, count * sizeof(struct pollfd));
  *memory = (char *)process->link.relay + RELAY_SIZE;
  return process;
}

int platform_start(struct process *process, unsigned roles) {
  pid_t id;
  *process->link.relay = 0;
  if (roles & CHILD_IS_LONG_LIVED) prepare_fork_detector();
  if ((id = fork()) < 0) return -1;
  if (id > 0) {
    process->id = id;
    process->stopped_by = 0;
    return 1;
  }
  become_worker((roles & CHILD_IS_LONG_LIVED) != 0);
  if (roles & CHILD_ADOPTS_ORPHANS) adopt_orphans(1);
  attach_to_parent(&process->link);
  if (processes.spawns) restart_as_worker(process->memory_file, process->mapped_size);
  return 0;
}

void platform_wait(double seconds) {
  struct process *process;
  char bytes[256];
  nfds_t count = 1;
  if (!processes.watched) return;
  set_poll_item(&processes.watched[0], wake_pipe()[0], POLLIN);
  for (process = processes.all; process; process = process->next) {
    if (!process->id) continue;
    set_poll_item(&processes.watched[count++], process->link.pipes[0][0], POLLIN);
    set_poll_item(&processes.watched[count++], process->link.pipes[1][0], POLLIN);
  }
  if (poll(processes.watched, count, (int)(seconds * 1000)) == 0) return;
  while (read(wake_pipe()[0], bytes, sizeof bytes) == (ssize_t)sizeof bytes) continue;
}

size_t platform_read(struct process *process, int output, char *bytes, size_t size) {
  ssize_t got = read(process->link.pipes[output][0], bytes, size);
  return got > 0 ? (size_t)got : 0;
}

void decode_status(int status, struct process_end *end) {
  end->how = WIFEXITED(status) ? PROCESS_EXITED : PROCESS_SIGNALLED;
  end->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
}

int follow_child(struct process *process, int blocking, struct process_end *end) {
  struct rusage usage;
  int status = 0;
  int flags = WUNTRACED | WCONTINUED | (blocking && !process->stopped_by ? 0 : WNOHANG);
  pid_t changed = wait4(process->id, &status, flags, &usage);
  if (changed == 0 || (changed < 0 && errno == EINTR)) {
    if (process->stopped_by && platform_now() > process->stopped_since + STOPPED_TOO_LONG) {
      kill(process->id, SIGKILL);
    }
    if (blocking) platform_sleep(0.01);
    return 0;
  }
  if (changed > 0 && (WIFSTOPPED(status) || WIFCONTINUED(status))) {
    process->stopped_by = WIFSTOPPED(status) ? WSTOPSIG(status) : 0;
    process->stopped_since = platform_now();
    return 0;
  }
  /* If the user's code reaped it first, the status stays 0, and the shared memory tells the rest.
   */
  decode_status(status, end);
  if (changed > 0) end->peak_kilobytes = peak_of(&usage);
  if (process->stopped_by && end->how == PROCESS_SIGNALLED && end->code == SIGKILL) {
    end->how = PROCESS_STOPPED;
    end->code = process->stopped_by;
  }
  process->id = 0;
  return 1;
}

int platform_reap(struct process *process, struct process_end *end) {
  return follow_child(process, 0, end);
}

int native_signal(int number) {
  if (number == SIGNAL_OVERDUE) return OVERDUE_SIGNAL;
  return number == SIGNAL_KILL ? SIGKILL : number;
}

void platform_signal(struct process *process, int number) {
  if (process->id > 0) kill(process->id, native_signal(number));
}
