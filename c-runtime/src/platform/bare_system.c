/* A board: its surroundings, its faults and its files. Only standard C is used. */

static double platform_now(void) { return 0; }
static void platform_nap(double seconds) { (void)seconds; }
static long platform_process_id(void) { return 1; }
static unsigned platform_cores(void) { return 1; }
static unsigned long platform_peak_kilobytes(void) { return 0; }
static int platform_is_debugged(void) { return 0; }
static void platform_exit(int status) { _Exit(status); }
static void platform_command_line(struct text *words) { (void)words; }
static char **platform_environment(void) { return NULL; }
static void platform_set_environment(char **variables) { (void)variables; }

static int platform_is_terminal(FILE *stream) {
  (void)stream;
  return 0;
}

static int refuse(const void *unused) {
  (void)unused;
  errno = ENOSYS;
  return 0;
}

static int platform_folder(struct text *path) { return refuse(path); }
static int platform_enter_folder(const char *path) { return refuse(path); }

/* The table that lives here is locked while it grows, and the allocation hooks would look in it.
 * So the old pages are never freed; they add up to less than the new ones. */
static void *platform_pages(void *pages, size_t size, size_t new_size) {
  void *moved = new_size ? calloc(new_size, 1) : NULL;
  if (moved && pages) memcpy(moved, pages, size);
  return moved;
}

/* Faults. `raise` is a plain call here: `abort` makes it, and a board's fault handler may. */

static const int fault_signals[] = {SIGSEGV, SIGABRT, SIGFPE, SIGILL, SIGINT, SIGTERM};

static struct {
  volatile int is_protected;
  volatile int recover;
  volatile int caught;
  jmp_buf way_out;
} protection;

static int platform_can_leave(void) { return protection.is_protected; }
static void platform_leave(void) { longjmp(protection.way_out, 1); }

static void on_fault(int number) {
  /* The exit handler reports the run as broken. A second fault meets the default action. */
  if (!protection.is_protected || !protection.recover) exit(1);
  signal(number, on_fault);
  protection.caught = number;
  platform_leave();
}

static void handle_faults(void (*handler)(int)) {
  size_t index;
  for (index = 0; index < COUNT_OF(fault_signals); index++) signal(fault_signals[index], handler);
}

static void platform_begin_run(void) { handle_faults(on_fault); }
static void platform_end_run(void) { handle_faults(SIG_DFL); }
static int platform_interruption(void) { return 0; }

static int platform_protect(cester__function body, int recover) {
  protection.caught = 0;
  if (setjmp(protection.way_out) == 0) {
    protection.recover = recover;
    protection.is_protected = 1;
    body();
  }
  protection.is_protected = 0;
  return protection.caught;
}

/* Files */

static const char *platform_temp_root(void) { return "a board's memory"; }
static int platform_make_temp_folder(struct text *path) { return refuse(path); }
static void platform_remove_folder(const char *path) { (void)path; }

static int platform_write_file(const char *path, const char *bytes, size_t size) {
  FILE *file = fopen(path, "w");
  int written;
  if (!file) return 0;
  written = fwrite(bytes, 1, size, file) == size;
  return fclose(file) == 0 && written;
}
