/* Windows: a process that was started for a job, from the inside. */

static HANDLE case_thread;
/* Copies of standard output and error, in case a case closes them. */
static HANDLE spare_outputs[2];

/* Windows sends no signals between processes, so a thread raises them on the runner's behalf. */
static DWORD WINAPI raise_signals(void *data) {
  const struct shared *shared = (const struct shared *)data;
  HANDLE watched[2];
  watched[0] = shared->signalled;
  watched[1] = case_thread;
  while (WaitForMultipleObjects(2, watched, FALSE, INFINITE) == WAIT_OBJECT_0) {
    int number = shared->signal_to_raise;
    if (raise(number) != 0) end_by_signal(GetCurrentProcess(), number);
  }
  /* The case has ended its own thread, and this one must not keep the process alive. */
  platform_exit(1);
  return 0;
}

static struct shared *find_shared(void) {
  char number[24];
  struct shared *shared;
  DWORD size = GetEnvironmentVariableA(CHANNEL_VARIABLE, number, sizeof number);
  if (size == 0 || size >= sizeof number) return NULL;
  _putenv(CHANNEL_VARIABLE "=");
  SetEnvironmentVariableA(CHANNEL_VARIABLE, NULL);
  shared = (struct shared *)MapViewOfFile(ULongToHandle(strtoul(number, NULL, 10)), FILE_MAP_WRITE,
                                          0, 0, 0);
  return shared && shared->child == GetCurrentProcessId() ? shared : NULL;
}

static struct channel *platform_inherited_channel(void) {
  if (!processes.self && (processes.self = find_shared()) != NULL) {
    signals.wake = processes.self->wake;
    fflush(NULL);
    setvbuf(stdout, NULL, _IONBF, 0);
    setvbuf(stderr, NULL, _IONBF, 0);
    /* The runner's own streams turn each line end into CRLF. */
    _setmode(1, _O_BINARY);
    _setmode(2, _O_BINARY);
    spare_outputs[0] = inheritable_copy(processes.self->pipes[0][1]);
    spare_outputs[1] = inheritable_copy(processes.self->pipes[1][1]);
    take_signals();
    case_thread = OpenThread(SYNCHRONIZE, FALSE, GetCurrentThreadId());
    CloseHandle(CreateThread(NULL, 0, raise_signals, processes.self, 0, NULL));
  }
  return processes.self ? &processes.self->channel : NULL;
}

static void point_descriptor(int descriptor, HANDLE target, int mode) {
  HANDLE copy = inheritable_copy(target);
  int opened = copy ? _open_osfhandle((intptr_t)copy, mode) : -1;
  if (opened < 0 || opened == descriptor) return;
  _dup2(opened, descriptor);
  _close(opened);
}

static int platform_output_pending(void) {
  int stream;
  if (!processes.self) return 0;
  for (stream = 1; stream < 3; stream++) {
    if (handle_of(stream) != INVALID_HANDLE_VALUE) continue;
    point_descriptor(stream, spare_outputs[stream - 1], _O_BINARY);
  }
  if (!has_output(processes.self)) return 0;
  platform_wake_runner();
  return 1;
}

static void platform_restore_streams(void) {
  int stream;
  for (stream = 0; stream < 3; stream++) {
    point_descriptor(stream, processes.self->runner_streams[stream], _O_TEXT);
  }
}
