#ifndef BOARD_H
#define BOARD_H

/* One bit for each of the two user LEDs. */
#define BOARD_LEDS (*(volatile unsigned *)0x40028000)

enum host_call {
  HOST_OPEN = 0x01,
  HOST_CLOSE = 0x02,
  HOST_WRITE = 0x05,
  HOST_COMMAND_LINE = 0x15,
  HOST_EXIT = 0x20
};
enum host_mode { HOST_FOR_WRITING = 4, HOST_FOR_APPENDING = 8 };

/* Semihosting: asks the debugger or the emulator for a service. */
int host_call(enum host_call call, void *arguments);
/* Returns the host's handle, or -1. */
int host_open(const char *path, enum host_mode mode);
/* The descriptor of a file is its handle plus this. */
#define FIRST_FILE 3

/* While this is set, no exit counts as a success. */
extern volatile int board_is_testing;

#endif
