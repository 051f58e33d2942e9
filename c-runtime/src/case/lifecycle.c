/* One case, from its BEFORE_EACH to its leak check. */

typedef void (*instance_body)(TestInstance *);
typedef void (*range_body)(TestInstance *, int);
typedef void (*each_body)(TestInstance *, char *, unsigned);

static const enum kind kind_of_phase[] = {KIND_COUNT,       KIND_OPTIONS, KIND_BEFORE_ALL,
                                          KIND_BEFORE_EACH, KIND_TEST,    KIND_AFTER_EACH,
                                          KIND_AFTER_ALL};

/* The fixtures that are on the stack. */
static unsigned running_kinds;

static void call_blocks(enum phase phase) {
  enum kind kind = kind_of_phase[phase];
  enum phase owner = live.owner;
  unsigned index;
  live.owner = phase;
  running_kinds |= KIND_BIT(kind);
  for (index = 0; index < live.file->block_count; index++) {
    const struct definition *block = &live.file->blocks[index];
    if (block->kind != kind) continue;
    if (kind == KIND_OPTIONS) {
      block->body();
    } else if (kind == KIND_BEFORE_ALL || kind == KIND_AFTER_ALL) {
      ((instance_body)block->body)(&live.instance);
    } else {
      /* The name is the test file's own literal, which suites compare by address. */
      ((each_body)block->body)(&live.instance, (char *)(live.entry ? live.entry->test->name : ""),
                               live.index);
    }
  }
  running_kinds &= ~KIND_BIT(kind);
  live.owner = owner;
}

CESTER__API void cester__call_fixture(const char *which, const char *site) {
  int phase = PHASE_BEFORE_ALL;
  while (phase <= PHASE_AFTER_ALL &&
         !equal(phase_name((enum phase)phase) + strlen("CESTER_"), which)) {
    phase++;
  }
  if (phase > PHASE_AFTER_ALL || phase == PHASE_BODY) {
    misuse(site, "`%s` is not BEFORE_ALL, BEFORE_EACH, AFTER_EACH or AFTER_ALL", which);
  } else if (!live.file || !(live.file->kinds & KIND_BIT(kind_of_phase[phase]))) {
    misuse(site, "the running file has no CESTER_%s", which);
  } else if (running_kinds & KIND_BIT(kind_of_phase[phase])) {
    misuse(site, "CESTER_%s would call itself", which);
  } else {
    call_blocks((enum phase)phase);
  }
}

static void call_phase(void) {
  const struct definition *test = live.entry ? live.entry->test : NULL;
  if (live.owner != PHASE_BODY) {
    call_blocks(live.owner);
  } else if (test->kind == KIND_RANGE) {
    ((range_body)test->body)(&live.instance, test->value);
  } else {
    ((instance_body)test->body)(&live.instance);
  }
}

static void call_guarded(void) {
  if (live.file->unit->guard) {
    live.file->unit->guard(call_phase);
  } else {
    call_phase();
  }
}

static int run_phase(enum phase phase) {
  /* A board has no other process to go on in, so it recovers whatever the switches say. */
  int recover = live.entry &&
                (!PLATFORM_HAS_PROCESSES || !(live.file->unit->switches & CESTER__WITHOUT_SIGNAL));
  int number;
  if (phase != PHASE_BODY && !(active_kinds(live.file) & KIND_BIT(kind_of_phase[phase]))) return 0;
  live.channel->phase = phase;
  live.owner = phase;
  running_kinds = 0;
  number = platform_protect(call_guarded, recover);
  live.owner = PHASE_NONE;
  in_watched_call = 0;
  /* A case that forked may come back here twice. Only the first process speaks for it. */
  if (platform_is_offspring()) platform_exit(0);
  if (number && !live.channel->signal) {
    live.channel->signal = number;
    live.channel->crash_phase = phase;
    ATOMIC_RELEASE(&live.channel->lock);
    blocks_unlock();
    send_message(MESSAGE_CRASH, 0, 0, platform_now(), NULL, 0);
  }
  return number;
}

/* If a crash broke the heap or left it locked, this fails now, while the case is still to blame. */
static void probe_heap(void) {
  size_t size;
  for (size = 16; size <= 0x10000; size *= 2) {
    void *volatile block = malloc(size);
    free(block);
  }
}

static void report_sanitizer_leak(void) {
  struct text site = {NULL, 0, 0}, lines = {NULL, 0, 0};
  text_current_site(&site);
  begin_case_detail(&lines, "MemoryLeakError", site.data, NULL);
  text_put(&lines, " => LeakSanitizer found memory that was not freed; its report is on stderr");
  text_char(&lines, '\0');
  add_link(&lines, live.entry->path, live.entry->line);
  text_free(&site);
  send_detail(FAULT_LEAKED, &lines);
}

static int run_case(struct entry *entry, unsigned index, unsigned mark) {
  int shared = live.group->mode == MODE_SHARED, whole, checked, fit = 1;
  /* In a fresh fork the clock costs three page faults, so the runner times those cases itself. */
  int timed = shared || !PLATFORM_FORKS || wishes_of(entry->test)->soft_timeout > 0;
  double began = timed ? platform_now() : 0;
  live.entry = entry;
  live.index = index;
  live.left = 0;
  live.mark = mark;
  details_begin_case();
  leaks_begin_case();
  mocks_begin_case();
  sanitizer_exempt((mark & MARK_LEAKY) || !SETTING(CESTER__MEMTEST));

  if (!run_phase(PHASE_BEFORE_EACH) && !live.left && !(mark & MARK_NO_BODY)) run_phase(PHASE_BODY);
  /* What was cut short had no chance to tidy up, so it is not blamed for what it left. */
  whole = !live.left && !live.channel->signal;
  checked = whole && SETTING(CESTER__MEMTEST);
  captures_release(PHASE_BODY, whole);
  live.left = 0;
  if (run_phase(PHASE_AFTER_EACH) || live.left) checked = 0;
  live.channel->ending.seconds = timed ? platform_now() - began : -1;

  captures_release(PHASE_BEFORE_EACH, 0);
  captures_release(PHASE_AFTER_EACH, 0);
  leaks_begin_case();
  leaks_check(PHASE_BODY, checked);
  leaks_check(PHASE_BEFORE_EACH, checked && !(mark & MARK_NO_BODY));
  control_end_case();
  /* The sanitizer would find the same blocks after every later case, so those need a new process.
   */
  if ((checked || shared) && sanitizer_found_leaks()) {
    if (checked) report_sanitizer_leak();
    fit = 0;
  }
  if (shared && live.channel->signal) probe_heap();
  details_end_case();
  fflush(NULL);
  live.entry = NULL;
  live.channel->ended = 1;
  return fit;
}

static void end_process(int status) {
  mocks_enter(NULL);
  if (this_suite()->write_coverage) this_suite()->write_coverage();
  platform_exit(status);
}
