/* A whole run, from `main` to the exit status. */

#define REPORT_PIECE 0x8000

static void touch(const char *path) {
  if (path && !platform_write_file(path, "", 0))
    stray_error("cannot write %s: %s", path, strerror(errno));
}

static int tell_stayer(enum message_type type, int a, const char *text, size_t size,
                       struct ending *ending) {
  struct channel *channel = run.stayer->channel;
  struct message message;
  memset(&message, 0, sizeof message);
  message.type = type;
  message.a = a;
  message.size = (unsigned)size;
  channel_write(channel, &message, text);
  while (!platform_reap(run.stayer->process, ending)) {
    if (type != MESSAGE_FINISH && channel->read == channel->written) return 1;
    if (platform_interruption()) platform_signal(run.stayer->process, SIGNAL_KILL);
    platform_wait(0.001);
  }
  return 0;
}

/* Hands the end of the run to the host that stayed, and returns the status that it exits with. */
static int release_stayer(int status) {
  const struct text *unwritten = report_unwritten();
  struct ending ending;
  size_t at = 0;
  int alive = 1;
  for (; alive && at < unwritten->size; at += REPORT_PIECE) {
    size_t size = unwritten->size - at < REPORT_PIECE ? unwritten->size - at : REPORT_PIECE;
    alive = tell_stayer(MESSAGE_REPORT, 0, unwritten->data + at, size, &ending);
  }
  if (alive)
    tell_stayer(MESSAGE_FINISH, status, (const char *)live.counters, sizeof live.counters, &ending);
  return alive && ending.how == EXITED ? ending.code : status ? status : 1;
}

static int finish_run(void) {
  const char *premature = variable("TEST_PREMATURE_EXIT_FILE");
  int status, leaves = run.stayer && run.stayer->channel->job.returns_to_main;
  unsigned index;
  if (platform_interruption()) {
    struct text name = {NULL, 0, 0};
    text_signal(&name, platform_interruption());
    stray_error("the run was ended by %s", name.data);
    text_free(&name);
    run.broken = 1;
  }
  status = report_end();
  if (premature) remove(premature);
  if (PLATFORM_HAS_PROCESSES && run.stayer) status = release_stayer(status);
  platform_sweep();
  for (index = 0; index < plan.group_count; index++) remove_folders(&plan.groups[index].folders);
  /* The host has been through the rest of `main`, exit handlers and all. */
  if (leaves) end_process(status);
  for (index = 0; index < run.slot_count; index++) {
    if (run.slots[index].process) platform_close_process(run.slots[index].process);
    if (live.direct) free_own(run.slots[index].channel);
  }
  if (run.tickets) platform_close_tickets(run.tickets, plan.group_count);
  free_own(run.slots);
  run.slots = NULL;
  return status;
}

static int do_job(struct channel *channel) {
  int status = work(channel);
  /* Only a host that stayed comes back, and from here on it is the program. */
  platform_end_run();
  report_drop_remarks();
  program.process = platform_process_id();
  run.slots = NULL;
  return status;
}

static int start_run(void) {
  struct channel *child;
  int status;
  live.direct = !PLATFORM_HAS_PROCESSES || (plan.case_count == 1 && platform_is_debugged());
  if (live.direct) flags.jobs = 1;
  run.slot_count = flags.jobs + 1;
  run.slots = (struct slot *)must_zero(run.slot_count, sizeof *run.slots);
  run.began = platform_now();
  touch(variable("TEST_PREMATURE_EXIT_FILE"));
  /* What a case printed must be out of its process before a crash or a timeout ends it. */
  fflush(NULL);
  setvbuf(stdout, NULL, _IONBF, 0);
  sanitizer_watch();
  platform_begin_run();
  report_begin();
  if ((child = run_plan()) != NULL) return do_job(child);
  status = finish_run();
  platform_end_run();
  return status;
}

static int prepare_and_run(int argc, char **argv) {
  struct channel *inherited = platform_inherited_channel();
  int status;
  run_count++;
  /* The runner has been through this call of `main` already. */
  if (inherited && inherited->job.run != run_count) return 0;
  if ((status = flags_read(argc, argv, &run.settings)) != GO_ON) return status;
  if (flags.keep_report) run.settings.value[CESTER__DESTINATION] = TO_STDOUT;
  if (inherited) flags.seed = inherited->job.seed;
  if (!inherited && flags.shard_count) touch(variable("TEST_SHARD_STATUS_FILE"));
  if (flags.info) {
    print_info(&run.settings);
    return 0;
  }
  if (!inherited && !flags.list) report_remove_old_files();
  if ((status = plan_make(&run.settings)) != GO_ON) return status;
  if (flags.list) {
    print_list();
    return 0;
  }
  if (inherited && !read_briefing(inherited)) platform_exit(1);
  return inherited ? do_job(inherited) : start_run();
}

CESTER__API int cester__run_all(const struct cester__unit *unit, int argc, char **argv) {
  int status;
  cester__watch_main(NULL);
  mocks_enter(NULL);
  if (live.file) {
    misuse(CESTER__HERE("CESTER_RUN_ALL_TESTS"), "it belongs in main, not in a case or fixture");
    return 1;
  }
  program.has_run = 1;
  memset(&run, 0, sizeof run);
  run.settings = live.settings;
  run.main_unit = unit;
  if (this_suite()->isolate && !run.settings.value[CESTER__ISOLATION]) {
    run.settings.value[CESTER__ISOLATION] = ISOLATION_INDEPENDENT;
  }
  live.instance.argc = argv && argc > 0 ? (unsigned)argc : 0;
  live.instance.argv = argv;
  status = prepare_and_run((int)live.instance.argc, argv);
  if (fflush(stdout) != 0 && status == 0) status = 1;
  program.owed_status = flags.only_case || flags.unlisted || flags.shard_count ||
                                flags.junit_path || variable("XML_OUTPUT_FILE")
                            ? status
                            : 0;
  mocks_enter(program.main_file);
  return status;
}

CESTER__API int cester__main(int argc, char **argv) {
  int status = cester__run_all(NULL, argc, argv);
  program.owed_status = 0;
  return status;
}
