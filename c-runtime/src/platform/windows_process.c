/* Windows: processes, as the runner sees them. */

/* Holds the handle of the shared memory, while a child is being started. */
#define CHANNEL_VARIABLE "CESTER__CHANNEL"
#define PIPE_SIZE 0x10000

/* What the runner and a child share. An inherited handle has the same value in both. */
struct shared {
  /* The process it is meant for. One that the user's `main` starts sees the variable too. */
  DWORD child;
  HANDLE wake;
  /* Set when the child is to raise `signal_to_raise`. */
  HANDLE signalled;
  volatile int signal_to_raise;
  /* Standard output and error: the end to read, then the end to write. */
  HANDLE pipes[2][2];
  HANDLE runner_streams[3];
  /* Last, since it ends in an array of any length. */
  struct channel channel;
};

struct process {
  struct process *next;
  /* Null between jobs. */
  HANDLE running;
  /* A job object. Closing it ends the child and all it started, even if the runner is killed. */
  HANDLE family;
  HANDLE mapping;
  struct shared *shared;
};

static struct {
  struct process *all;
  /* In a child, until its job is done. */
  struct shared *self;
  HANDLE nothing;
  HANDLE streams[3];
} processes;

static void platform_begin_run(void) {
  int stream;
  if (!processes.nothing) {
    processes.nothing = CreateFileA("NUL", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                    &inheritable, OPEN_EXISTING, 0, NULL);
    signals.wake = CreateEventA(&inheritable, FALSE, FALSE, NULL);
    for (stream = 0; stream < 3; stream++) {
      processes.streams[stream] = inheritable_copy(handle_of(stream));
    }
  }
  signals.is_runner = 1;
  take_signals();
}

static void platform_end_run(void) {
  processes.self = NULL;
  give_back_signals();
}

static void platform_close_process(struct process *process) {
  struct process **link = &processes.all;
  int end;
  while (*link && *link != process) link = &(*link)->next;
  if (*link) *link = process->next;
  if (process->shared) {
    for (end = 0; end < 4; end++) close_handle(&process->shared->pipes[end / 2][end % 2]);
    close_handle(&process->shared->signalled);
    UnmapViewOfFile(process->shared);
  }
  close_handle(&process->mapping);
  free_own(process);
}

static int open_shared(struct process *process, size_t channel_size) {
  DWORD size = (DWORD)(offsetof(struct shared, channel) + channel_size);
  struct shared *shared;
  process->mapping =
      CreateFileMappingA(INVALID_HANDLE_VALUE, &inheritable, PAGE_READWRITE, 0, size, NULL);
  if (!process->mapping) return 0;
  shared = (struct shared *)MapViewOfFile(process->mapping, FILE_MAP_WRITE, 0, 0, 0);
  if (!(process->shared = shared)) return 0;
  shared->wake = signals.wake;
  memcpy(shared->runner_streams, processes.streams, sizeof processes.streams);
  shared->signalled = CreateEventA(&inheritable, FALSE, FALSE, NULL);
  return shared->signalled &&
         CreatePipe(&shared->pipes[0][0], &shared->pipes[0][1], &inheritable, PIPE_SIZE) &&
         CreatePipe(&shared->pipes[1][0], &shared->pipes[1][1], &inheritable, PIPE_SIZE);
}

static struct process *platform_open_process(size_t channel_size, struct channel **channel) {
  struct process *process = (struct process *)must_zero(1, sizeof *process);
  if (!open_shared(process, channel_size)) {
    system_refused();
    platform_close_process(process);
    return NULL;
  }
  process->next = processes.all;
  processes.all = process;
  *channel = &process->shared->channel;
  return process;
}

static HANDLE make_family(HANDLE child) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;
  HANDLE family = CreateJobObjectA(NULL, NULL);
  memset(&limits, 0, sizeof limits);
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(family, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(family, child);
  return family;
}

static int platform_start(struct process *process) {
  static WCHAR path[0x8000];
  const WCHAR *ours = GetCommandLineW();
  /* The system may write to the command line that it is given. */
  char *words = must_copy((const char *)ours, (size_t)(lstrlenW(ours) + 1) * sizeof *ours);
  STARTUPINFOW start;
  PROCESS_INFORMATION child;
  char number[24];
  int started;
  memset(&start, 0, sizeof start);
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdInput = processes.nothing;
  start.hStdOutput = process->shared->pipes[0][1];
  start.hStdError = process->shared->pipes[1][1];
  ResetEvent(process->shared->signalled);
  sprintf(number, "%lu", HandleToULong(process->mapping));
  SetEnvironmentVariableA(CHANNEL_VARIABLE, number);
  started = (GetModuleFileNameW(NULL, path, COUNT_OF(path)) &&
             CreateProcessW(path, (WCHAR *)words, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL,
                            &start, &child)) ||
            system_refused();
  SetEnvironmentVariableA(CHANNEL_VARIABLE, NULL);
  free_own(words);
  if (!started) return -1;
  process->shared->child = child.dwProcessId;
  process->running = child.hProcess;
  process->family = make_family(child.hProcess);
  ResumeThread(child.hThread);
  CloseHandle(child.hThread);
  return 1;
}

static DWORD bytes_waiting(HANDLE pipe_end) {
  DWORD size = 0;
  return PeekNamedPipe(pipe_end, NULL, 0, NULL, &size, NULL) ? size : 0;
}

static int has_output(const struct shared *shared) {
  return bytes_waiting(shared->pipes[0][0]) || bytes_waiting(shared->pipes[1][0]);
}

/* A pipe cannot be waited for, so output that comes during the sleep is read after it. */
static void platform_wait(double seconds) {
  HANDLE watched[MAXIMUM_WAIT_OBJECTS];
  const struct process *process;
  DWORD count = 1;
  watched[0] = signals.wake;
  for (process = processes.all; process; process = process->next) {
    if (!process->running) continue;
    if (has_output(process->shared)) return;
    if (count < COUNT_OF(watched)) watched[count++] = process->running;
  }
  WaitForMultipleObjects(count, watched, FALSE, (DWORD)(seconds * 1000));
}

static size_t platform_read(struct process *process, int output, char *bytes, size_t size) {
  HANDLE pipe_end = process->shared->pipes[output][0];
  DWORD got = bytes_waiting(pipe_end);
  if (got > size) got = (DWORD)size;
  return got && ReadFile(pipe_end, bytes, got, &got, NULL) ? got : 0;
}

static int platform_reap(struct process *process, struct ending *ending) {
  if (WaitForSingleObject(process->running, 0) == WAIT_TIMEOUT) return 0;
  ending_from(process->running, ending);
  ending->peak_kilobytes = peak_of(process->running);
  close_handle(&process->running);
  close_handle(&process->family);
  return 1;
}

static void platform_signal(struct process *process, int number) {
  if (!process->running) return;
  if (number == SIGNAL_KILL) {
    end_by_signal(process->running, KILLED);
  } else {
    process->shared->signal_to_raise = number;
    SetEvent(process->shared->signalled);
  }
}

/* A host runs its cases itself, so there is nobody for it to pass a signal on to. */
/* Each family has gone with its job. */
static void platform_sweep(void) {}
