/* A board cannot start a process, so the supervisor does each job itself. */
#include "../process.h"

int platform_choose_spawning(void) { return 0; }

struct process *platform_open_process(size_t memory_size, void **memory) {
  (void)memory_size, (void)memory;
  return NULL;
}

void platform_close_process(struct process *process) { (void)process; }
int platform_start(struct process *process, unsigned roles) {
  return (void)process, (void)roles, -1;
}
void platform_wait(double seconds) { (void)seconds; }

size_t platform_read(struct process *process, int output, char *bytes, size_t size) {
  (void)process, (void)output, (void)bytes, (void)size;
  return 0;
}

int platform_reap(struct process *process, struct process_end *end) {
  return (void)process, (void)end, 0;
}
void platform_signal(struct process *process, int number) { (void)process, (void)number; }
void platform_end_orphans(void) {}
