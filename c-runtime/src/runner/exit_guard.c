/* Watches how the program ends, since a custom `main` or a case may end it in any way. */

static struct {
  long process;
  int has_run;
  /* A build system asked for this run, and it failed. `main` may not turn that into success. */
  int owed_status;
  struct test_file *main_file;
} program;

static void exit_with(int status) {
  fflush(NULL);
  end_process(status);
}

#ifdef __GLIBC__
/* `main` may check totals that only a whole run reaches. When it fails a part of the suite that
 * passed, a whole run, unseen, says whether it would have failed anyway. */
static int whole_run_passes(void) {
  static const char *const bazel[] = {"XML_OUTPUT_FILE", "TEST_TOTAL_SHARDS",
                                      "TESTBRIDGE_TEST_ONLY", "TEST_PREMATURE_EXIT_FILE"};
  struct text line = {NULL, 0, 0}, words = {NULL, 0, 0}, unseen = {NULL, 0, 0};
  const char *word = "/proc/self/exe";
  struct ending ending;
  size_t index;
  platform_command_line(&line);
  if (!line.size) return 0;
  text_add(&words, (const char *)&word, sizeof word);
  for (word = next_field(line.data); word < line.data + line.size; word = next_field(word)) {
    if (!is_target_flag(word)) text_add(&words, (const char *)&word, sizeof word);
  }
  word = NULL;
  text_add(&words, (const char *)&word, sizeof word);
  for (index = 0; index < COUNT_OF(bazel); index++) unsetenv(bazel[index]);
  return platform_run_program((const char **)words.data, "", &unseen, &unseen, &ending) &&
         ending.how == EXITED && ending.code == 0;
}
#endif

/* Whatever `main` or a case does, a run that did not happen or did not finish is not a success. */
static void guard_exit(void) {
  struct ending ending;
  mocks_enter(NULL);
  if (platform_process_id() != program.process || (live.file && !live.direct)) return;
  if (live.file) {
    memset(&ending, 0, sizeof ending);
    ending.how = EXITED;
    ending.code = -1;
    live.file = NULL;
    run.stopped = "an earlier case ended the process";
    run.broken = 1;
    end_job(run.slots, &ending);
    run_plan();
    exit_with(finish_run());
  }
  if (run.slots || !program.has_run) {
    print_error(run.slots ? "the program exited in the middle of the run"
                          : "`main` ended without calling CESTER_RUN_ALL_TESTS, so no case ran");
    exit_with(1);
  }
  if (report_late_errors()) exit_with(1);
  if (program.owed_status) exit_with(program.owed_status);
}

#ifdef __GLIBC__
static void guard_exit_status(int status, void *unused) {
  int is_part = flags.only_case || flags.unlisted || flags.shard_count > 1;
  (void)unused;
  guard_exit();
  if (status == 0 || !is_part || !run.main_unit || live.file) return;
  if (platform_process_id() != program.process) return;
  exit_with(whole_run_passes() ? 0 : status);
}
#define GUARD_EXIT() on_exit(guard_exit_status, NULL)
#else
#define GUARD_EXIT() atexit(guard_exit)
#endif

CESTER__API void cester__watch_main(const char *source) {
  unsigned index;
  if (program.process) return;
  program.process = platform_process_id();
  GUARD_EXIT();
  catalog_load();
  for (index = 0; source && index < catalog.file_count; index++) {
    if (equal(catalog.files[index].unit->source, source)) program.main_file = &catalog.files[index];
  }
  mocks_enter(program.main_file);
}
