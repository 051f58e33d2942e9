/* From reset to `main`, and from a fault back to the runtime. */
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

#define MOST_WORDS 32
#define MPU_CONTROL (*(volatile uint32_t *)0xE000ED94)
#define MPU_BASE (*(volatile uint32_t *)0xE000ED9C)
#define MPU_ACCESS (*(volatile uint32_t *)0xE000EDA0)

typedef void (*routine)(void);

extern char board_stack_top[], board_data[], board_data_end[], board_data_image[];
extern char board_bss[], board_bss_end[];
extern routine board_constructors[], board_constructors_end[];
int main(int argc, char **argv);

/* Makes all below RAM read-only, so that a write through null or a stack overflow faults. */
static void protect_flash(void) {
  const uint32_t valid = 1 << 4, read_only = 6 << 24, half_a_gigabyte = 28 << 1, on = 1;
  const uint32_t default_map_elsewhere = 4;
  MPU_BASE = valid;
  MPU_ACCESS = read_only | half_a_gigabyte | on;
  MPU_CONTROL = default_map_elsewhere | on;
}

/* A space ends a word, and a backslash takes the next character as it is. */
static int read_words(char **words) {
  static char line[1024];
  uintptr_t arguments[] = {(uintptr_t)line, sizeof line};
  char *from = line, *to = line;
  int count = 0;
  if (host_call(HOST_COMMAND_LINE, arguments) != 0) exit(2);
  while (*from) {
    if (count == MOST_WORDS) exit(2);
    words[count++] = to;
    for (; *from && *from != ' '; *to++ = *from++) from += from[0] == '\\' && from[1];
    from += *from == ' ';
    *to++ = '\0';
  }
  return count;
}

void board_reset(void) {
  static char *words[MOST_WORDS + 1];
  routine *constructor;
  memcpy(board_data, board_data_image, board_data_end - board_data);
  memset(board_bss, 0, board_bss_end - board_bss);
  protect_flash();
  for (constructor = board_constructors; constructor < board_constructors_end; constructor++) {
    (*constructor)();
  }
  exit(main(read_words(words), words));
}

/* The runtime fails the case and goes on with the next. Outside a run, the program ends. */
__attribute__((used)) static void after_fault(void) {
  raise(SIGSEGV);
  _Exit(1);
}

/* Returns from the exception into `after_fault`, by way of a made-up frame. That is on a stack of
 * its own, since the old one may have overflowed and the runtime still has frames there. */
__attribute__((naked)) static void on_fault(void) {
  __asm__(
      "ldr r0, =board_fault_stack_top - 32\n"
      "mov sp, r0\n"
      "ldr r1, =after_fault\n"
      "bic r1, #1\n"
      "mov r2, #0x01000000\n" /* The Thumb state. */
      "strd r1, r2, [sp, #24]\n"
      "bx lr\n");
}

/* The other faults are off, so each of them arrives as a hard fault. */
__attribute__((section(".vectors"), used)) static const routine vectors[] = {
    (routine)board_stack_top, board_reset, on_fault, on_fault};
