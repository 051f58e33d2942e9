/* A board starts no process: the runner does each job itself, and is refused anything else. */

static struct process *platform_open_process(size_t channel_size, struct channel **channel) {
  (void)channel_size;
  refuse(channel);
  return NULL;
}

static int platform_start(struct process *process) { return refuse(process) - 1; }
static struct channel *platform_inherited_channel(void) { return NULL; }
static void platform_close_process(struct process *process) { (void)process; }
static void platform_wait(double seconds) { (void)seconds; }
static void platform_sweep(void) {}
static void platform_wake_runner(void) {}
static int platform_output_pending(void) { return 0; }
static void platform_restore_streams(void) {}

static size_t platform_read(struct process *process, int output, char *bytes, size_t size) {
  (void)output, (void)bytes, (void)size;
  return (size_t)refuse(process);
}

static int platform_reap(struct process *process, struct ending *ending) {
  (void)ending;
  return refuse(process);
}

static void platform_signal(struct process *process, int number) { (void)process, (void)number; }

static int platform_run_program(const char *const *words, const char *input, struct text *out,
                                struct text *err, struct ending *ending) {
  (void)input, (void)out, (void)err, (void)ending;
  return refuse(words);
}
