/* POSIX: a fork for each job. No process leaves the process group, as Bazel requires. */

/* Long enough that suspending the whole run from a terminal is not taken for a stuck case. */
#define STOPPED_TOO_LONG 0.5

struct process {
  struct process *next;
  pid_t id;
  /* Standard output and error: the end to read, then the end to write. */
  int pipes[2][2];
  struct channel *channel;
  size_t channel_size;
  double stopped_since;
  int stopped_by;
};

static struct {
  struct process *all;
  struct pollfd *watched;
  /* In a child, the place it runs in. */
  struct process *self;
  volatile pid_t copy;
  int adopts;
  int nothing;
  int streams[3];
  /* Children that the user's `main` started. They are not ours to end. */
  struct text foreign;
} processes;

/* Appends the ids of this process's children. */
static void list_children(struct text *ids) {
  DIR *folder;
  struct dirent *item;
  siginfo_t any;
  pid_t self;
  if (waitid(P_ALL, 0, &any, WEXITED | WNOHANG | WNOWAIT) != 0) return;
  if (!(folder = opendir("/proc"))) return;
  self = getpid();
  while ((item = readdir(folder)) != NULL) {
    pid_t id = (pid_t)atol(item->d_name);
    /* After the name in parentheses come the state and the parent. */
    const char *after = id > 0 ? strrchr(read_process_file(item->d_name, "stat"), ')') : NULL;
    if (after && strlen(after) > 4 && atol(after + 4) == self)
      text_add(ids, (char *)&id, sizeof id);
  }
  closedir(folder);
}

static int is_stray(pid_t id) {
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

static void platform_sweep(void) {
  struct text ids = {NULL, 0, 0};
  int found = 1, rounds;
  /* Ending a stray makes its own children ours. */
  for (rounds = 0; found && rounds < 100; rounds++) {
    size_t at;
    found = 0;
    text_clear(&ids);
    list_children(&ids);
    for (at = 0; at < ids.size; at += sizeof(pid_t)) {
      pid_t id;
      memcpy(&id, ids.data + at, sizeof id);
      if (!is_stray(id) || kill(id, SIGKILL) != 0) continue;
      waitpid(id, NULL, 0);
      found = 1;
    }
  }
  text_free(&ids);
}

static void platform_begin_run(void) {
  int stream;
  if (!processes.nothing) {
    processes.nothing = move_aside(open("/dev/null", O_RDONLY));
    for (stream = 0; stream < 3; stream++) processes.streams[stream] = copy_aside(stream);
  }
  processes.all = processes.self = NULL;
  text_clear(&processes.foreign);
  list_children(&processes.foreign);
  processes.adopts = adopt_orphans(1);
  take_signals();
}

static void platform_end_run(void) {
  give_back_signals();
  adopt_orphans(0);
}

static void platform_close_process(struct process *process) {
  struct process **link = &processes.all;
  int end;
  while (*link && *link != process) link = &(*link)->next;
  if (*link) *link = process->next;
  for (end = 0; end < 4; end++) {
    if (process->pipes[end / 2][end % 2] > 0) close(process->pipes[end / 2][end % 2]);
  }
  if (process->channel) munmap(process->channel, process->channel_size);
  free_own(process);
}

static struct process *platform_open_process(size_t channel_size, struct channel **channel) {
  struct process *process = (struct process *)must_zero(1, sizeof *process);
  struct process *other;
  size_t count = 1;
  process->channel_size = channel_size;
  process->channel = (struct channel *)map_pages(channel_size, MAP_SHARED);
  if (!process->channel || !open_pipe(process->pipes[0]) || !open_pipe(process->pipes[1])) {
    int cause = errno;
    platform_close_process(process);
    errno = cause;
    return NULL;
  }
  process->next = processes.all;
  processes.all = process;
  for (other = process; other; other = other->next) count += 2;
  processes.watched = (struct pollfd *)must_grow(processes.watched, count * sizeof(struct pollfd));
  *channel = process->channel;
  return process;
}

static int platform_start(struct process *process) {
  const struct job *job = &process->channel->job;
  pid_t id;
  if (job->entry < 0) prepare_owner_mark();
  if ((id = fork()) < 0) return -1;
  if (id > 0) {
    process->id = id;
    process->stopped_by = 0;
    return 1;
  }
  die_with_parent(signals.runner);
  become_owner();
  if (job->entry < 0 || job->batch) adopt_orphans(1);
  if (job->entry < 0) mark_owner();
  processes.self = process;
  dup2(processes.nothing, 0);
  dup2(process->pipes[0][1], 1);
  dup2(process->pipes[1][1], 2);
  return 0;
}

static struct channel *platform_inherited_channel(void) { return NULL; }

static void watch(struct pollfd *item, int descriptor, int events) {
  item->fd = descriptor;
  item->events = (short)events;
  item->revents = 0;
}

static void platform_wait(double seconds) {
  struct process *process;
  char bytes[256];
  nfds_t count = 1;
  if (!processes.watched) return;
  watch(&processes.watched[0], signals.wake[0], POLLIN);
  for (process = processes.all; process; process = process->next) {
    if (!process->id) continue;
    watch(&processes.watched[count++], process->pipes[0][0], POLLIN);
    watch(&processes.watched[count++], process->pipes[1][0], POLLIN);
  }
  if (poll(processes.watched, count, (int)(seconds * 1000)) == 0) return;
  while (read(signals.wake[0], bytes, sizeof bytes) == (ssize_t)sizeof bytes) continue;
}

static size_t platform_read(struct process *process, int output, char *bytes, size_t size) {
  ssize_t got = read(process->pipes[output][0], bytes, size);
  return got > 0 ? (size_t)got : 0;
}

static void ending_from(int status, struct ending *ending) {
  ending->how = WIFEXITED(status) ? EXITED : SIGNALLED;
  ending->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
}

/* Follows one child, and ends it if it has stopped with nobody to continue it. */
static int follow(struct process *process, int blocking, struct ending *ending) {
  struct rusage usage;
  int status = 0;
  int flags = WUNTRACED | WCONTINUED | (blocking && !process->stopped_by ? 0 : WNOHANG);
  pid_t changed = wait4(process->id, &status, flags, &usage);
  if (changed == 0 || (changed < 0 && errno == EINTR)) {
    if (process->stopped_by && platform_now() > process->stopped_since + STOPPED_TOO_LONG) {
      kill(process->id, SIGKILL);
    }
    if (blocking) platform_nap(0.01);
    return 0;
  }
  if (changed > 0 && (WIFSTOPPED(status) || WIFCONTINUED(status))) {
    process->stopped_by = WIFSTOPPED(status) ? WSTOPSIG(status) : 0;
    process->stopped_since = platform_now();
    return 0;
  }
  /* If the user's code reaped it first, the status stays 0 and the channel tells the rest. */
  ending_from(status, ending);
  if (changed > 0) ending->peak_kilobytes = peak_of(&usage);
  if (process->stopped_by && ending->how == SIGNALLED && ending->code == SIGKILL) {
    ending->how = STOPPED;
    ending->code = process->stopped_by;
  }
  process->id = 0;
  return 1;
}

static int platform_reap(struct process *process, struct ending *ending) {
  return follow(process, 0, ending);
}

static int native_signal(int number) { return number == SIGNAL_KILL ? SIGKILL : number; }

static void platform_signal(struct process *process, int number) {
  if (process->id > 0) kill(process->id, native_signal(number));
}

static void platform_relay(struct process *process) { platform_signal(process, SIGURG); }

static void pass_relay_on(void) {
  const struct channel *channel = processes.self->channel;
  int relayed = channel->relay;
  /* The case that it was meant for may have ended since the runner last looked. */
  if (processes.copy > 0 && relayed && channel->relay_to == channel->copied) {
    kill(processes.copy, native_signal(relayed));
  }
}

static void on_relay(int number) {
  int cause = errno;
  (void)number;
  pass_relay_on();
  errno = cause;
}

static int platform_run_copy(void (*body)(void *), void *argument, struct ending *ending) {
  struct sigaction before;
  struct process copy;
  pid_t host = getpid();
  memset(&copy, 0, sizeof copy);
  copy.id = fork();
  if (copy.id < 0) return 0;
  if (copy.id == 0) {
    die_with_parent(host);
    signals.owner = getpid();
    signals.owner_mark = NULL;
    body(argument);
  }
  processes.copy = copy.id;
  handle(SIGURG, on_relay, SA_RESTART, &before);
  pass_relay_on();
  while (!follow(&copy, 1, ending)) continue;
  processes.copy = 0;
  sigaction(SIGURG, &before, NULL);
  return 1;
}

/* A batch needs to end what its cases leave, to reap them itself, and to hear of a relay. */
static volatile unsigned *platform_open_tickets(unsigned count) {
  int fit = PLATFORM_HAS_ATOMICS && processes.adopts && child_signals_are_plain();
  return fit ? (volatile unsigned *)map_pages(count * sizeof(unsigned), MAP_SHARED) : NULL;
}

static void platform_close_tickets(volatile unsigned *tickets, unsigned count) {
  munmap((void *)tickets, count * sizeof(unsigned));
}

static int platform_output_pending(void) {
  struct pollfd items[5];
  int stream;
  if (!processes.self) return 0;
  for (stream = 0; stream < 3; stream++) watch(&items[stream], stream, 0);
  watch(&items[3], processes.self->pipes[0][0], POLLIN);
  watch(&items[4], processes.self->pipes[1][0], POLLIN);
  if (poll(items, 5, 0) <= 0) return 0;
  if (items[3].revents & POLLNVAL) processes.self->channel->cut_off = 1;
  for (stream = 0; stream < 3; stream++) {
    if (!(items[stream].revents & POLLNVAL)) continue;
    dup2(stream == 0 ? processes.nothing : processes.self->pipes[stream - 1][1], stream);
  }
  return (items[3].revents | items[4].revents) & POLLIN;
}

static void platform_restore_streams(void) {
  int stream;
  for (stream = 0; stream < 3; stream++) dup2(processes.streams[stream], stream);
}
