/* Windows: the clock, memory and surroundings of a process. */

static double platform_now(void) {
  LARGE_INTEGER ticks, per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&per_second);
  return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

static void platform_nap(double seconds) { Sleep((DWORD)(seconds * 1000)); }

static long platform_process_id(void) { return (long)GetCurrentProcessId(); }

static unsigned platform_cores(void) {
  SYSTEM_INFO about;
  GetSystemInfo(&about);
  return (unsigned)about.dwNumberOfProcessors;
}

static unsigned long peak_of(HANDLE process) {
  PROCESS_MEMORY_COUNTERS usage;
  if (!GetProcessMemoryInfo(process, &usage, sizeof usage)) return 0;
  return (unsigned long)(usage.PeakWorkingSetSize / 1024);
}

static unsigned long platform_peak_kilobytes(void) { return peak_of(GetCurrentProcess()); }

static HANDLE handle_of(int descriptor) { return (HANDLE)_get_osfhandle(descriptor); }

/* Only a console that takes escape sequences counts. */
static int platform_is_terminal(FILE *stream) {
  const DWORD takes_escapes = 4;
  HANDLE console = handle_of(_fileno(stream));
  DWORD mode;
  return GetConsoleMode(console, &mode) && SetConsoleMode(console, mode | takes_escapes);
}

static int platform_is_debugged(void) { return IsDebuggerPresent(); }

static void *platform_pages(void *pages, size_t size, size_t new_size) {
  void *moved = NULL;
  if (new_size) moved = VirtualAlloc(NULL, new_size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (moved && pages) memcpy(moved, pages, size);
  if (pages && (moved || !new_size)) VirtualFree(pages, 0, MEM_RELEASE);
  return moved;
}

static void platform_exit(int status) { TerminateProcess(GetCurrentProcess(), (UINT)status); }

static void platform_command_line(struct text *words) {
  char **word;
  for (word = __argv; word && *word; word++) text_add(words, *word, strlen(*word) + 1);
}

static char **platform_environment(void) { return _environ; }

/* The C library keeps its own copy and the system's in step, so each change goes through it. */
static void platform_set_environment(char **variables) {
  struct text names = {NULL, 0, 0};
  const char *name;
  char **old;
  for (old = _environ; old && *old; old++) {
    text_add(&names, *old, strcspn(*old, "="));
    text_add(&names, "=", 2);
  }
  for (name = names.data; name < names.data + names.size; name = next_field(name)) _putenv(name);
  for (; *variables; variables++) _putenv(*variables);
  text_free(&names);
}

static int platform_folder(struct text *path) {
  char bytes[4096];
  if (!_getcwd(bytes, sizeof bytes)) return 0;
  text_put(path, bytes);
  return 1;
}

static int platform_enter_folder(const char *path) { return _chdir(path) == 0; }

/* Sets `errno` from the last call to the system, and returns 0. */
static int system_refused(void) {
  switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_DIRECTORY: errno = ENOENT; break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION: errno = EACCES; break;
    case ERROR_BAD_EXE_FORMAT: errno = ENOEXEC; break;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_COMMITMENT_LIMIT: errno = ENOMEM; break;
    default: errno = EIO;
  }
  return 0;
}

static SECURITY_ATTRIBUTES inheritable = {sizeof(SECURITY_ATTRIBUTES), NULL, TRUE};

static void close_handle(HANDLE *object) {
  if (*object && *object != INVALID_HANDLE_VALUE) CloseHandle(*object);
  *object = NULL;
}

static HANDLE inheritable_copy(HANDLE object) {
  HANDLE self = GetCurrentProcess(), copy = NULL;
  if (object == INVALID_HANDLE_VALUE) return NULL;
  DuplicateHandle(self, object, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
  return copy;
}
