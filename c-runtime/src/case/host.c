/* The jobs of a child process: isolated cases, or a file's options, ALL fixtures and cases. */

static void settle_output(void) {
  while (platform_output_pending() || live.channel->reading) platform_nap(MOMENT);
}

static void announce(enum phase phase, int partial) {
  fflush(NULL);
  settle_output();
  channel_begin_case(live.channel);
  live.channel->phase = phase;
  send_message(MESSAGE_PHASE, (int)phase, partial, platform_now(), NULL, 0);
}

static void send_ending(const struct ending *ending, int fit) {
  send_message(MESSAGE_END, !fit, 0, platform_now(), (const char *)ending, sizeof *ending);
}

static void reset_coverage(void) {
  if (!live.direct && this_suite()->reset_coverage) this_suite()->reset_coverage();
}

/* An isolated case starts from the program's first memory, but in the folder and environment that
 * the options block made. */
static void send_surroundings(const struct text *variables_before) {
  struct text folder = {NULL, 0, 0};
  char **variables = platform_environment();
  size_t count = 0;
  while (variables && variables[count]) count++;
  if (count * sizeof(char *) != variables_before->size ||
      (count && memcmp(variables, variables_before->data, variables_before->size) != 0)) {
    for (; count--; variables++)
      send_message(MESSAGE_VARIABLE, 0, 0, 0, *variables, strlen(*variables));
  }
  if (platform_folder(&folder)) send_message(MESSAGE_FOLDER, 0, 0, 0, folder.data, folder.size);
  text_free(&folder);
}

static void enter_surroundings(const struct group *group) {
  static struct text variables;
  const char *variable = group->environment.data;
  if (group->folder) platform_enter_folder(group->folder);
  if (!variable) return;
  for (; variable < group->environment.data + group->environment.size;
       variable = next_field(variable)) {
    text_add(&variables, (const char *)&variable, sizeof variable);
  }
  variable = NULL;
  text_add(&variables, (const char *)&variable, sizeof variable);
  platform_set_environment((char **)variables.data);
}

static void run_options(void) {
  struct text variables_before = {NULL, 0, 0};
  char **variable = platform_environment();
  for (; variable && *variable; variable++) {
    text_add(&variables_before, (const char *)variable, sizeof *variable);
  }
  announce(PHASE_OPTIONS, 0);
  run_phase(PHASE_OPTIONS);
  live.group->mode = mode_of(live.file, SETTING(CESTER__ISOLATION));
  if (live.group->mode == MODE_ISOLATED && !live.direct) send_surroundings(&variables_before);
  send_message(MESSAGE_PREPARED, (int)live.group->mode, 0, 0, NULL, 0);
  text_free(&variables_before);
}

static void run_alone(struct entry *entry) {
  struct text site = {NULL, 0, 0};
  run_case(entry, 1, entry->mark);
  if (live.instance.arg && SETTING(CESTER__ISOLATION) == ISOLATION_DEFAULT) {
    text_site(&site, entry->path, entry->line);
    site_warning(site.data,
                 "`%s` left a value in `arg`, which no other case will see; to share it, "
                 "put CESTER_NO_ISOLATION() in the options block",
                 entry->test->name);
    text_free(&site);
  }
}

/* Runs one case for a host. Returns 0 if the host is to run no more of them. */
static int host_case(unsigned position, unsigned index, unsigned mark) {
  struct entry *entry = &live.group->entries[position];
  struct judgement judgement;
  struct ending ending;
  int fit = 1, output = SETTING(CESTER__OUTPUT), passed;
  memset(&ending, 0, sizeof ending);
  ending.how = EXITED;
  channel_begin_case(live.channel);
  send_message(MESSAGE_BEGIN, (int)position, 0, platform_now(), NULL, 0);
  if (live.group->mode == MODE_SHARED || live.direct) {
    fit = run_case(entry, index, mark);
    if (output == CESTER__AS_JSON || output == CESTER__AS_KEYVALUE) {
      ending.peak_kilobytes = platform_peak_kilobytes();
    }
  } else if (!PLATFORM_FORKS) {
    /* With no copy to spoil, the host spoils itself, and the next one starts from BEFORE_ALL. */
    run_case(entry, index, mark);
    fit = 0;
  } else {
    fflush(NULL);
    fork_case(position, index, &ending);
  }
  channel_ending(live.channel, &ending);
  settle_output();
  if (live.channel->cut_off && live.group->mode == MODE_SHARED) fit = 0;
  send_ending(&ending, fit);
  if (!fit) end_process(0);
  judgement = judge(wishes_of(entry->test), &ending);
  passed = mark & MARK_NO_BODY ? mark & MARK_PASSED : judgement.verdict == CESTER_VERDICT_PASS;
  if (live.group->mode == MODE_SHARED) {
    int skipped = judgement.verdict == CESTER_VERDICT_SKIP;
    live.counters[CESTER__COUNT_RAN] += !skipped;
    live.counters[skipped  ? CESTER__COUNT_SKIPPED
                  : passed ? CESTER__COUNT_PASSED
                           : CESTER__COUNT_FAILED]++;
  }
  return !live.channel->stop &&
         !((mark & MARK_SHOWN) && calls_for_stop(&live.settings, &judgement, &ending));
}

static int runs(const struct entry *entry) { return !reason_not_to_run(entry); }

/* Runs the cases in order, up to the last that is in the run. Returns whether any were left out. */
static int host_shared_cases(void) {
  const unsigned char *marks = live.channel->marks;
  const struct entry *entries = live.group->entries;
  unsigned count = live.group->entry_count, end = count, position, index = 0;
  int going = 1;
  while (!live.channel->job.whole && end > 0 &&
         !(entries[end - 1].selected && runs(&entries[end - 1]))) {
    end--;
  }
  for (position = 0; position < count; position++) {
    if (!runs(&entries[position])) {
      live.counters[entries[position].kind == KIND_TODO ? CESTER__COUNT_TODO
                                                        : CESTER__COUNT_SKIPPED]++;
    } else if (!going || position >= end) {
      return 1;
    } else if (marks[position] & MARK_ABSENT) {
      index++;
      live.counters[CESTER__COUNT_RAN]++;
      live.counters[marks[position] & MARK_PASSED ? CESTER__COUNT_PASSED : CESTER__COUNT_FAILED]++;
    } else {
      going = host_case(position, ++index, marks[position]);
    }
  }
  return 0;
}

/* A case has the index that it would have in a whole run, in whatever order these go. */
static void host_independent_cases(void) {
  const struct group *group = live.group;
  unsigned *indexes = (unsigned *)must_zero(group->entry_count, sizeof *indexes);
  unsigned position, index = 0;
  for (position = 0; position < group->entry_count; position++) {
    if (runs(&group->entries[position])) indexes[position] = ++index;
  }
  for (index = 0; index < group->selected_count; index++) {
    position = group->queue[index];
    if (!indexes[position] || !(live.channel->marks[position] & MARK_SHOWN)) continue;
    if (!host_case(position, indexes[position], MARK_SHOWN)) break;
  }
  free_own(indexes);
}

static void host_file(void) {
  int partial = 0, set_up;
  live.left = 0;
  sanitizer_exempt(1);
  run_options();
  set_up = !live.left;
  if (set_up && live.group->mode != MODE_ISOLATED) {
    announce(PHASE_BEFORE_ALL, 0);
    run_phase(PHASE_BEFORE_ALL);
    set_up = !live.left;
    announce(PHASE_NONE, 0);
    if (set_up && live.group->mode == MODE_SHARED) partial = host_shared_cases();
    if (set_up && live.group->mode == MODE_FORKED) host_independent_cases();
    sanitizer_exempt(1);
    announce(PHASE_AFTER_ALL, partial);
    mocks_enter(live.file);
    live.left = 0;
    run_phase(PHASE_AFTER_ALL);
    captures_release(PHASE_AFTER_ALL, 0);
  }
  captures_release(PHASE_BEFORE_ALL, 0);
  captures_release(PHASE_OPTIONS, 0);
  leaks_check(PHASE_BEFORE_ALL, set_up && !live.left && SETTING(CESTER__MEMTEST));
  leaks_check(PHASE_OPTIONS, set_up && !live.left && SETTING(CESTER__MEMTEST));
  fflush(NULL);
  settle_output();
  control_end_file();
  sanitizer_exempt(0);
  if (!set_up) send_message(MESSAGE_ABANDON, 0, 0, 0, NULL, 0);
}

/* Stays to the end of the run, to write the report to a stream that only this process has, or to go
 * back to `main` with what the fixtures did. Returns the exit status. */
static int stay_for_the_end(struct channel *channel) {
  struct text text = {NULL, 0, 0};
  struct message message;
  int lost = 0, got;
  while (!channel->reversed) platform_nap(MOMENT);
  while ((got = channel_read(channel, &message, &text)) >= 0) {
    if (!got) {
      platform_nap(0.002);
    } else if (message.type == MESSAGE_REPORT) {
      lost |= fwrite(text.data, 1, text.size, live.report_stream) != text.size ||
              fflush(live.report_stream) != 0;
    } else if (message.type == MESSAGE_FINISH) {
      memcpy(live.counters, text.data, sizeof live.counters);
      break;
    }
  }
  text_free(&text);
  if (lost) print_error("cannot write the report: %s", strerror(errno));
  return got < 0 || (lost && !message.a) ? 1 : message.a;
}

static int work(struct channel *channel) {
  const struct job job = channel->job;
  struct settings outside = live.settings;
  int stays = 0, status = 0;
  live.channel = channel;
  live.group = &plan.groups[job.group];
  live.file = live.group->file;
  live.instance.arg = NULL;
  memset(live.counters, 0, sizeof live.counters);
  channel->anchor = cester__runtime_mark();
  use_settings(&job.settings);
  if (live.file->unit->switches & CESTER__WITHOUT_MEMTEST) SETTING(CESTER__MEMTEST) = 0;
  reset_coverage();
  if (job.entry >= 0) enter_surroundings(live.group);
  if (!job.batch) mocks_enter(live.file);
  if (PLATFORM_FORKS && job.batch) {
    run_batch(job.entry);
  } else if (job.entry >= 0) {
    run_alone(&live.group->entries[job.entry]);
  } else {
    host_file();
    stays = !live.direct && job.group + plan.file_count >= plan.group_count &&
            (job.returns_to_main ||
             (plan.file_count == 1 && SETTING(CESTER__DESTINATION) == TO_OWN_STREAM &&
              job.settings.value[CESTER__DESTINATION] != TO_OWN_STREAM));
    if (stays) platform_restore_streams();
    send_message(MESSAGE_DONE, stays, 0, 0, NULL, 0);
    platform_wake_runner();
  }
  if (stays) status = stay_for_the_end(channel);
  if (!live.direct && !(stays && job.returns_to_main)) end_process(status);
  mocks_enter(NULL);
  live.channel = &idle_channel;
  live.file = NULL;
  live.group = NULL;
  use_settings(&outside);
  return status;
}
