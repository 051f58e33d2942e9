/* The start-up code and the console for MIPS, as two Linux system calls that qemu-user answers. */
#include <stdlib.h>

#include "port.h"

enum { CALL_EXIT = 4001, CALL_WRITE = 4004 };

int main(int argc, char **argv);

static void system_call(int number, int first, const void *second, int third) {
  register int v0 __asm__("$2") = number;
  register int a0 __asm__("$4") = first;
  register const void *a1 __asm__("$5") = second;
  register int a2 __asm__("$6") = third;
  __asm__ volatile("syscall" : "+r"(v0) : "r"(a0), "r"(a1), "r"(a2) : "$3", "$7", "memory");
}

void exit(int status) {
  for (;;) system_call(CALL_EXIT, status, NULL, 0);
}

void put_letter(char letter) { system_call(CALL_WRITE, 1, &letter, 1); }

char *heap_start(void) {
  static long long heap[0x10000];
  return (char *)heap;
}

void __start(void) { exit(main(0, NULL)); }
