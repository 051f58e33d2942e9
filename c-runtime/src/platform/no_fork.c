/* What a platform with no fork cannot do. */

static volatile unsigned *platform_open_tickets(unsigned count) {
  (void)count;
  return NULL;
}

static void platform_close_tickets(volatile unsigned *tickets, unsigned count) {
  (void)tickets, (void)count;
}

static int platform_run_copy(void (*body)(void *), void *argument, struct ending *ending) {
  (void)body, (void)argument, (void)ending;
  errno = ENOSYS;
  return 0;
}

static void platform_relay(struct process *process) { (void)process; }
static int platform_is_offspring(void) { return 0; }
