/* What newlib needs of a system: a console, a heap and a way out. nosys.specs refuses the rest. */
#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "board.h"

#define APPLICATION_EXIT 0x20026
/* See qemu.sh. */
#define ORDERLY_STATUS 160

extern char board_bss_end[], board_ram_end[];

volatile int board_is_testing;

int host_call(enum host_call call, void *arguments) {
  register int first __asm__("r0") = call;
  register void *second __asm__("r1") = arguments;
  __asm__ volatile("bkpt 0xab" : "+r"(first) : "r"(second) : "memory");
  return first;
}

int host_open(const char *path, enum host_mode mode) {
  uintptr_t arguments[] = {(uintptr_t)path, mode, strlen(path)};
  return host_call(HOST_OPEN, arguments);
}

static int handle_of(int descriptor) {
  static int consoles[FIRST_FILE];
  if (descriptor >= FIRST_FILE) return descriptor - FIRST_FILE;
  if (!consoles[descriptor]) {
    consoles[descriptor] =
        host_open(":tt", descriptor == 2 ? HOST_FOR_APPENDING : HOST_FOR_WRITING);
  }
  return consoles[descriptor];
}

int _write(int descriptor, const char *bytes, int size) {
  uintptr_t arguments[] = {handle_of(descriptor), (uintptr_t)bytes, size};
  return size - host_call(HOST_WRITE, arguments);
}

void *_sbrk(ptrdiff_t size) {
  static char *top = board_bss_end;
  if (size > board_ram_end - top) {
    errno = ENOMEM;
    return (void *)-1;
  }
  top += size;
  return top - size;
}

void _exit(int status) {
  int failed = status < 0 || status > 255 - ORDERLY_STATUS || (status == 0 && board_is_testing);
  uintptr_t arguments[] = {APPLICATION_EXIT, ORDERLY_STATUS + (failed ? 1 : status)};
  for (;;) host_call(HOST_EXIT, arguments);
}
