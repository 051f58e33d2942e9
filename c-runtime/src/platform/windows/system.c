/* Windows: the clock, raw memory, and facts about this process. */
#include "system.h"

#include "../../base/text.h"

#include <errno.h>
#include <io.h>
#include <stdio.h>
#include <string.h>

#ifndef PSAPI_VERSION
#define PSAPI_VERSION 2
#endif
#include <psapi.h>

double platform_now(void) {
  LARGE_INTEGER ticks, per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&per_second);
  return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

void platform_sleep(double seconds) { Sleep((DWORD)(seconds * 1000)); }

long platform_process_id(void) { return (long)GetCurrentProcessId(); }

unsigned platform_cores(void) {
  SYSTEM_INFO about;
  GetSystemInfo(&about);
  return (unsigned)about.dwNumberOfProcessors;
}

unsigned long peak_of(HANDLE process) {
  PROCESS_MEMORY_COUNTERS usage;
  if (!GetProcessMemoryInfo(process, &usage, sizeof usage)) return 0;
  return (unsigned long)(usage.PeakWorkingSetSize / 1024);
}

unsigned long platform_peak_kilobytes(void) { return peak_of(GetCurrentProcess()); }

HANDLE handle_of(int descriptor) { return (HANDLE)_get_osfhandle(descriptor); }

/* Only a console that understands escape sequences counts as a terminal. */
int platform_is_terminal(FILE *stream) {
  const DWORD takes_escapes = 4;
  HANDLE console = handle_of(_fileno(stream));
  DWORD mode;
  return GetConsoleMode(console, &mode) && SetConsoleMode(console, mode | takes_escapes);
}

unsigned platform_thread_count(void) { return 1; }

int platform_is_debugged(void) { return IsDebuggerPresent(); }

void *platform_pages(void *pages, size_t size, size_t new_size) {
  void *moved = NULL;
  if (new_size) moved = VirtualAlloc(NULL, new_size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (moved && pages) memcpy(moved, pages, size);
  if (pages && (moved || !new_size)) VirtualFree(pages, 0, MEM_RELEASE);
  return moved;
}

size_t platform_mapping_unit(void) {
  SYSTEM_INFO about;
  GetSystemInfo(&about);
  return about.dwAllocationGranularity;
}

int platform_map_at(size_t address, size_t size) {
  return address && VirtualAlloc((void *)address, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void platform_unmap(size_t address, size_t size) {
  (void)size;
  VirtualFree((void *)address, 0, MEM_RELEASE);
}

void platform_exit(int status) { TerminateProcess(GetCurrentProcess(), (UINT)status); }

int set_errno_from_system(void) {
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

SECURITY_ATTRIBUTES *inheritable(void) {
  static SECURITY_ATTRIBUTES attributes = {sizeof(SECURITY_ATTRIBUTES), NULL, TRUE};
  return &attributes;
}

HANDLE inheritable_copy(HANDLE object) {
  HANDLE self = GetCurrentProcess(), copy = NULL;
  if (object == INVALID_HANDLE_VALUE) return NULL;
  DuplicateHandle(self, object, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
  return copy;
}

void close_handle(HANDLE *object) {
  if (*object && *object != INVALID_HANDLE_VALUE) CloseHandle(*object);
  *object = NULL;
}
