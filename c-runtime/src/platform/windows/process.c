/* Windows: starts this binary again for each worker, and watches it. */
#include "process.h"

#include "../../base/memory.h"
#include "signals.h"
#include "system.h"

#include <stddef.h>
#include <stdio.h>
#include <string.h>

#define PIPE_SIZE 0x10000
/* A killed process reports the number that SIGKILL has elsewhere. */
#define KILLED 9

struct process {
  struct process *next;
  /* Null while no child is running. */
  HANDLE running;
  /* Closing this ends the child and all that it started, even if the supervisor is killed. */
  HANDLE job_object;
  HANDLE mapping;
  struct shared *shared;
};

static struct {
  struct process *all;
  HANDLE nothing;
  HANDLE streams[3];
} processes;

static void keep_standard_streams(void) {
  int stream;
  if (processes.nothing) return;
  processes.nothing = CreateFileA("NUL", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                  inheritable(), OPEN_EXISTING, 0, NULL);
  for (stream = 0; stream < 3; stream++)
    processes.streams[stream] = inheritable_copy(handle_of(stream));
}

void platform_close_process(struct process *process) {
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
  memory_free(process);
}

static int open_shared(struct process *process, size_t memory_size) {
  DWORD size = (DWORD)(offsetof(struct shared, memory) + memory_size);
  struct shared *shared;
  process->mapping =
      CreateFileMappingA(INVALID_HANDLE_VALUE, inheritable(), PAGE_READWRITE, 0, size, NULL);
  if (!process->mapping) return 0;
  shared = (struct shared *)MapViewOfFile(process->mapping, FILE_MAP_WRITE, 0, 0, 0);
  if (!(process->shared = shared)) return 0;
  shared->wake = wake_event();
  memcpy(shared->supervisor_streams, processes.streams, sizeof processes.streams);
  shared->signalled = CreateEventA(inheritable(), FALSE, FALSE, NULL);
  return shared->signalled &&
         CreatePipe(&shared->pipes[0][0], &shared->pipes[0][1], inheritable(), PIPE_SIZE) &&
         CreatePipe(&shared->pipes[1][0], &shared->pipes[1][1], inheritable(), PIPE_SIZE);
}

int platform_choose_spawning(void) { return 1; }

struct process *platform_open_process(size_t memory_size, void **memory) {
  struct process *process = (struct process *)memory_zeroed(1, sizeof *process);
  keep_standard_streams();
  if (!open_shared(process, memory_size)) {
    set_errno_from_system();
    platform_close_process(process);
    return NULL;
  }
  process->next = processes.all;
  processes.all = process;
  *memory = process->shared->memory;
  return process;
}

static HANDLE make_job_object(HANDLE child) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;
  HANDLE job_object = CreateJobObjectA(NULL, NULL);
  memset(&limits, 0, sizeof limits);
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(job_object, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job_object, child);
  return job_object;
}

int platform_start(struct process *process, unsigned roles) {
  static WCHAR path[0x8000];
  const WCHAR *ours = GetCommandLineW();
  /* The system may write to the command line that it is given. */
  char *words = memory_copy((const char *)ours, (size_t)(lstrlenW(ours) + 1) * sizeof *ours);
  STARTUPINFOW start;
  PROCESS_INFORMATION child;
  char number[24];
  int started;
  (void)roles;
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
            set_errno_from_system();
  SetEnvironmentVariableA(CHANNEL_VARIABLE, NULL);
  memory_free(words);
  if (!started) return -1;
  process->shared->child = child.dwProcessId;
  process->running = child.hProcess;
  process->job_object = make_job_object(child.hProcess);
  ResumeThread(child.hThread);
  CloseHandle(child.hThread);
  return 1;
}

static DWORD bytes_waiting(HANDLE pipe_end) {
  DWORD size = 0;
  return PeekNamedPipe(pipe_end, NULL, 0, NULL, &size, NULL) ? size : 0;
}

int has_output(const struct shared *shared) {
  return bytes_waiting(shared->pipes[0][0]) || bytes_waiting(shared->pipes[1][0]);
}

/* A pipe cannot be waited for, so output that comes during the sleep is read after it. */
void platform_wait(double seconds) {
  HANDLE watched[MAXIMUM_WAIT_OBJECTS];
  const struct process *process;
  DWORD count = 1;
  watched[0] = wake_event();
  for (process = processes.all; process; process = process->next) {
    if (!process->running) continue;
    if (has_output(process->shared)) return;
    if (count < COUNT_OF(watched)) watched[count++] = process->running;
  }
  WaitForMultipleObjects(count, watched, FALSE, (DWORD)(seconds * 1000));
}

size_t platform_read(struct process *process, int output, char *bytes, size_t size) {
  HANDLE pipe_end = process->shared->pipes[output][0];
  DWORD got = bytes_waiting(pipe_end);
  if (got > size) got = (DWORD)size;
  return got && ReadFile(pipe_end, bytes, got, &got, NULL) ? got : 0;
}

int platform_reap(struct process *process, struct process_end *end) {
  if (WaitForSingleObject(process->running, 0) == WAIT_TIMEOUT) return 0;
  decode_status(process->running, end);
  end->peak_kilobytes = peak_of(process->running);
  close_handle(&process->running);
  close_handle(&process->job_object);
  return 1;
}

void platform_signal(struct process *process, int number) {
  if (!process->running) return;
  if (number == SIGNAL_KILL || number == SIGNAL_OVERDUE) {
    end_by_signal(process->running, KILLED);
  } else {
    process->shared->signal_to_raise = number;
    SetEvent(process->shared->signalled);
  }
}

/* There are none, because closing a child's job object ended them. */
void platform_end_orphans(void) {}
