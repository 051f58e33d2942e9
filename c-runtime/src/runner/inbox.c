/* What the runner makes of a job's messages and output. */

/* A new host goes through the options and BEFORE_ALL again, and they have been reported once. */
static int is_repeat(const struct slot *slot) {
  if (slot->entry) return !slot->shown;
  return slot->group->restarts > 0 &&
         (slot->phase == PHASE_OPTIONS || slot->phase == PHASE_BEFORE_ALL);
}

static void receive_output(struct slot *slot, int output, const char *bytes, size_t size) {
  struct transcript *transcript;
  size_t before;
  if (size == 0 || is_repeat(slot)) return;
  transcript = slot->entry ? transcript_of(slot->entry) : &slot->loose;
  before = transcript->err.head.size;
  excerpt_add(output == OUTPUT_STDOUT ? &transcript->out : &transcript->err, bytes, size);
  /* Standard error is shown as it comes, up to the point where the cut would begin. */
  if (transcript->err.head.size > before) {
    fwrite(transcript->err.head.data + before, 1, transcript->err.head.size - before, stderr);
  }
}

static void close_output(struct transcript *transcript) {
  size_t shown = transcript->err.head.size;
  excerpt_close(&transcript->out);
  excerpt_close(&transcript->err);
  if (transcript->err.head.size > shown) {
    fwrite(transcript->err.head.data + shown, 1, transcript->err.head.size - shown, stderr);
  }
}

static void flush_loose_output(struct slot *slot) {
  struct text *out = &slot->loose.out.head;
  close_output(&slot->loose);
  if (out->size) add_remark(slot->group, REMARK_OUTPUT, "", out->data, out->size);
  text_free(out);
  text_free(&slot->loose.err.head);
}

static void remove_folders(struct text *folders) {
  const char *path = folders->data;
  if (!path) return;
  for (; path < folders->data + folders->size; path = next_field(path))
    platform_remove_folder(path);
  text_free(folders);
}

static void begin_entry(struct slot *slot, struct entry *entry, double now) {
  flush_loose_output(slot);
  slot->group->cases_begun = 1;
  slot->entry = entry;
  slot->shown = entry->selected && !entry->done;
  slot->faults = 0;
  slot->began = now;
  slot->crashed = slot->overran = 0;
  slot->signal_sent = 0;
}

static void end_entry(struct slot *slot, struct ending *ending, double now) {
  struct entry *entry = slot->entry;
  ending->faults |= slot->faults;
  if (ending->how != RETURNED || ending->seconds < 0) ending->seconds = now - slot->began;
  if (slot->overran && ending->how != RETURNED && !slot->crashed) ending->how = TIMED_OUT;
  if (judge(wishes_of(entry->test), ending).verdict == CESTER_VERDICT_PASS &&
      !(entry->mark & MARK_NO_BODY)) {
    entry->mark |= MARK_PASSED;
  }
  if (slot->shown) {
    if (entry->transcript) close_output(entry->transcript);
    give_verdict(slot->group, entry, ending);
  } else {
    slot->group->replay_seconds += now - slot->began;
  }
  remove_folders(&slot->case_folders);
  slot->entry = NULL;
  slot->began = now;
  slot->crashed = slot->overran = 0;
}

static void receive_error(struct slot *slot, enum phase phase, const char *text, size_t size,
                          unsigned faults) {
  if (is_repeat(slot)) return;
  if (slot->partial) {
    slot->partial_failed = 1;
    return;
  }
  if ((faults & FAULT_LEAKED) && phase != PHASE_BEFORE_EACH) run.fixture_leaked = 1;
  add_remark(slot->group, REMARK_ERROR, phase == PHASE_NONE ? "a thread" : phase_name(phase), text,
             size);
}

static void receive_detail(struct slot *slot, unsigned faults, const char *text, size_t size) {
  struct text joined = {NULL, 0, 0};
  if (slot->entry) {
    struct text *details = slot->shown ? &transcript_of(slot->entry)->details : NULL;
    slot->faults |= faults;
    /* A case's own process limits its lines; this bounds what its offspring and warnings add. */
    if (details && details->size < 64 * MESSAGE_LIMIT) text_add(details, text, size);
    if (details && details->size && details->data[details->size - 1]) text_char(details, '\0');
  } else if (faults) {
    receive_error(slot, slot->phase, text, size, faults);
  } else if (!is_repeat(slot)) {
    join_lines(&joined, text, size, 0);
    add_remark(slot->group, REMARK_OUTPUT, "", joined.data, joined.size);
    text_free(&joined);
  }
}

static void receive_setting(struct slot *slot, enum cester__option option, int value) {
  static const char *const macros[] = {"CESTER_OUTPUT_*", NULL, "CESTER_PRINT_VERSION",
                                       "CESTER_SINGLE_OUPUT_ONLY", "CESTER_CHANGE_STREAM"};
  struct group *group = slot->group;
  /* What an isolated case sets ends with it. */
  if ((unsigned)option >= CESTER__OPTION_COUNT || (slot->entry && group->mode != MODE_SHARED))
    return;
  group->settings.value[option] = value;
  if (plan.file_count == 1 || option == CESTER__COLOR) {
    report_set(option, value);
  } else if (option >= CESTER__OUTPUT && value != run.settings.value[option] && !is_repeat(slot)) {
    text_format(&add_remark(group, REMARK_WARNING, "", NULL, 0)->text,
                "%s: %s is ignored, since the run has other files; use the flag",
                group->file->unit->source, macros[option - CESTER__OUTPUT]);
  }
}

static void receive_wish(struct slot *slot, const struct message *message, const char *name) {
  const char *reason = strlen(name) < message->size ? next_field(name) : "";
  if (slot->entry && slot->group->mode != MODE_SHARED && !equal(name, slot->entry->test->name))
    return;
  wish_apply(slot->group->file, name, (enum cester__wish)message->a, message->b, message->seconds,
             reason);
}

static void receive_skip(struct slot *slot, const char *text, size_t size) {
  char *reason;
  if (slot->entry) {
    if (slot->shown) text_add(&transcript_of(slot->entry)->reason, text, size);
    return;
  }
  reason = must_copy(text, size);
  pass_over(slot->group, reason);
  free_own(reason);
}

static void receive_end(struct slot *slot, const struct message *message, const char *text) {
  struct ending ending;
  if (!slot->entry || message->size != sizeof ending) return;
  memcpy(&ending, text, sizeof ending);
  slot->unfit = message->a;
  if (slot->unfit) slot->entry->mark |= slot->entry->mark & MARK_LEAKY ? MARK_ABSENT : MARK_LEAKY;
  end_entry(slot, &ending, message->seconds);
}

static void receive(struct slot *slot, const struct message *message, const char *text) {
  struct group *group = slot->group;
  size_t size = message->size;
  switch (message->type) {
    case MESSAGE_SET: receive_setting(slot, (enum cester__option)message->a, message->b); break;
    case MESSAGE_WISH: receive_wish(slot, message, text); break;
    case MESSAGE_FOLDER: group->folder = must_copy(text, size); break;
    case MESSAGE_VARIABLE: text_add(&group->environment, text, size + 1); break;
    case MESSAGE_PREPARED:
      group->mode = (enum mode)message->a;
      pass_over(group, NULL);
      break;
    case MESSAGE_PHASE:
      flush_loose_output(slot);
      slot->phase = (enum phase)message->a;
      slot->partial = message->b;
      slot->began = message->seconds;
      if (slot->phase == PHASE_AFTER_ALL) group->cases_begun = 1;
      if (slot->phase != PHASE_OPTIONS) pass_over(group, NULL);
      break;
    case MESSAGE_BEGIN:
      if ((unsigned)message->a >= group->entry_count) break;
      begin_entry(slot, &group->entries[message->a], message->seconds);
      break;
    case MESSAGE_DETAIL: receive_detail(slot, (unsigned)message->a, text, size); break;
    case MESSAGE_ERROR:
      receive_error(slot, (enum phase)message->a, text, size, (unsigned)message->b);
      break;
    case MESSAGE_WARNING:
      if (!is_repeat(slot)) add_remark(group, REMARK_WARNING, "", text, size);
      break;
    case MESSAGE_SKIP: receive_skip(slot, text, size); break;
    case MESSAGE_TEMP_FOLDER:
      text_add(slot->entry ? &slot->case_folders : &group->folders, text, size + 1);
      break;
    case MESSAGE_CRASH: slot->crashed = message->seconds; break;
    case MESSAGE_END: receive_end(slot, message, text); break;
    case MESSAGE_ABANDON: abandon(group, "the file's set-up failed"); break;
    case MESSAGE_DONE:
      slot->done = 1;
      if (message->a) run.stayer = slot;
      slot->channel->reversed = message->a;
      break;
    default: break;
  }
}

static void receive_directly(const struct message *message, const char *text) {
  struct text joined = {NULL, 0, 0};
  if (live.file) {
    receive(run.slots, message, text);
    if (message->type != MESSAGE_BEGIN && message->type != MESSAGE_END) return;
    /* Nothing else gets to report while this process runs the cases. */
    mocks_enter(NULL);
    report_progress();
    mocks_enter(live.file);
  } else if (message->type == MESSAGE_DETAIL && message->a) {
    add_remark(&ungrouped, REMARK_ERROR, "main", text, message->size);
  } else if (message->type == MESSAGE_DETAIL) {
    join_lines(&joined, text, message->size, 0);
    add_remark(&ungrouped, REMARK_OUTPUT, "", joined.data, joined.size);
    text_free(&joined);
  } else if (message->type == MESSAGE_WARNING) {
    add_remark(&ungrouped, REMARK_WARNING, "", text, message->size);
  }
}
