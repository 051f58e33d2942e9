/* The start-up code and the console of QEMU's MPS2 board. */
#include <stdlib.h>
#include <string.h>

#include "port.h"

enum { HOST_WRITE_CHARACTER = 0x03, HOST_EXIT = 0x20, APPLICATION_EXIT = 0x20026 };
/* examples/board/board/qemu.sh takes this away again. */
#define ORDERLY_STATUS 160

extern char board_stack_top[], board_data[], board_data_end[], board_data_image[], board_bss_end[];
int main(int argc, char **argv);

static void host_call(int call, const void *arguments) {
  register int first __asm__("r0") = call;
  register const void *second __asm__("r1") = arguments;
  __asm__ volatile("bkpt 0xab" : "+r"(first) : "r"(second) : "memory");
}

void exit(int status) {
  const int arguments[] = {APPLICATION_EXIT, ORDERLY_STATUS + status};
  for (;;) host_call(HOST_EXIT, arguments);
}

/* QEMU prints these characters on its standard error. */
void put_letter(char letter) { host_call(HOST_WRITE_CHARACTER, &letter); }

char *heap_start(void) { return board_bss_end; }

static void on_fault(void) { exit(70); }

/* QEMU's RAM starts zeroed. No constructor runs, and there is no command line. */
void board_reset(void) {
  memcpy(board_data, board_data_image, (size_t)(board_data_end - board_data));
  exit(main(0, NULL));
}

__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    (void (*)(void))board_stack_top, board_reset, on_fault, on_fault};
