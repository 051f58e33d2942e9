/* Watches one job: its messages, its output, its time, and how it ends. */

/* How long a process may take to come through a crash, or to end a case that it forked. */
#define GRACE 3.0
/* How long a spawned process may take to reach its job before that counts as the case's time. */
#define SLOWEST_START 10.0
#define SLOW_REPLAY 1.0
#define READ_SIZE 0x10000
/* Enough to empty a pipe, without following a stray process that never stops printing. */
#define LAST_READS 32

static void take_messages(struct slot *slot) {
  static struct text text;
  struct message message;
  int got = 0;
  while (run.stayer != slot && (got = channel_read(slot->channel, &message, &text)) > 0) {
    receive(slot, &message, text_string(&text));
  }
  if (got >= 0) return;
  slot->faults |= FAULT_BROKEN;
  platform_signal(slot->process, SIGNAL_KILL);
}

/* A host ends no case while `reading` is set or its pipes hold bytes. So the case that the messages
 * leave in hand is the one that printed what was read before them. */
static size_t take_output(struct slot *slot) {
  static char *bytes;
  size_t out, err;
  if (!bytes) bytes = (char *)must_grow(NULL, 2 * READ_SIZE);
  slot->channel->reading = 1;
  ATOMIC_FENCE();
  out = platform_read(slot->process, OUTPUT_STDOUT, bytes, READ_SIZE);
  err = platform_read(slot->process, OUTPUT_STDERR, bytes + READ_SIZE, READ_SIZE);
  if (out + err == 0) slot->channel->reading = 0;
  take_messages(slot);
  receive_output(slot, OUTPUT_STDOUT, bytes, out);
  receive_output(slot, OUTPUT_STDERR, bytes + READ_SIZE, err);
  slot->channel->reading = 0;
  return out + err;
}

/* The case in hand runs in a child of the job's process. */
static int has_forked_case(const struct slot *slot) {
  return PLATFORM_FORKS && slot->entry && (slot->is_batch || slot->group->mode == MODE_FORKED);
}

static void signal_case(struct slot *slot, int number) {
  if (has_forked_case(slot)) {
    slot->channel->relay_to = (unsigned)(slot->entry - slot->group->entries);
    slot->channel->relay = number;
    platform_relay(slot->process);
  } else {
    platform_signal(slot->process, number);
  }
}

static void keep_time(struct slot *slot) {
  const struct wishes *wishes = slot->entry ? wishes_of(slot->entry->test) : NULL;
  double now = platform_now(), limit = limit_of(slot->entry);
  if (PLATFORM_SPAWNS && !slot->channel->anchor && now < slot->started + SLOWEST_START) {
    slot->began = now;
    return;
  }
  if (wishes && wishes->send_signal && !slot->signal_sent &&
      now >= slot->began + wishes->send_after) {
    slot->signal_sent = 1;
    signal_case(slot, wishes->send_signal);
  }
  if (slot->overran) {
    if (now > slot->overran + GRACE) platform_signal(slot->process, SIGNAL_KILL);
  } else if ((limit > 0 && now > slot->began + limit) ||
             (slot->crashed && now > slot->crashed + GRACE)) {
    slot->overran = now;
    slot->was_killed = 1;
    signal_case(slot, SIGNAL_KILL);
  }
}

static void report_host_fault(struct slot *slot, const struct ending *ending) {
  const struct test_file *file = slot->group->file;
  const char *path = file->unit->source;
  const char *name = slot->phase == PHASE_NONE ? "the file's process" : phase_name(slot->phase);
  struct text *lines = &add_remark(slot->group, REMARK_ERROR, name, NULL, 0)->text;
  unsigned index = file->block_count, line = 1;
  while (index-- > 0) {
    if (file->blocks[index].kind != kind_of_phase[slot->phase]) continue;
    path = file->blocks[index].path;
    line = file->blocks[index].line;
  }
  begin_detail(lines, LINE_DETAIL, "FixtureError", path, line,
               slot->group->settings.value[CESTER__LEVEL_OPTION]);
  text_format(lines, "in '%s' => it ", name);
  describe_ending(lines, ending, flags.timeout);
  text_char(lines, '\0');
  add_link(lines, path, line);
}

static void warn_of_slow_replay(struct group *group) {
  if (group->replay_seconds < SLOW_REPLAY || group->selected_count == group->entry_count) return;
  text_format(&add_remark(group, REMARK_WARNING, "", NULL, 0)->text,
              "%s: replaying other cases took %t seconds; if they are independent, put "
              "CESTER_ISOLATION() in the options block",
              group->file->unit->source, group->replay_seconds);
}

/* A case that ended its host is left out of the replay: first its body, then its fixtures too. */
static void end_hosted_entry(struct slot *slot, struct ending *ending) {
  struct entry *entry = slot->entry;
  enum phase phase = slot->channel->phase;
  int in_body = phase == PHASE_BODY || (slot->channel->signal && ending->phase == PHASE_BODY);
  end_entry(slot, ending, platform_now());
  entry->mark |= in_body && !(entry->mark & MARK_NO_BODY) ? MARK_NO_BODY : MARK_ABSENT;
}

static void end_host(struct slot *slot, struct ending *ending) {
  struct group *group = slot->group;
  int clean = slot->done && ending->how == EXITED && ending->code == 0;
  /* The kill may land just after the slow case has ended by itself. */
  int again = slot->entry || slot->unfit || (slot->was_killed && !slot->overran && !slot->done);
  if (slot->entry) {
    channel_ending(slot->channel, ending);
    end_hosted_entry(slot, ending);
  } else if (!again && !clean) {
    if (slot->overran) ending->how = TIMED_OUT;
    if (slot->done) ending->faults |= FAULT_SANITIZER;
    ending->faults |= slot->channel->faults & FAULT_SANITIZER;
    if (slot->partial && ending->how != INTERRUPTED) {
      slot->partial_failed = 1;
    } else {
      report_host_fault(slot, ending);
    }
  }
  /* AFTER_ALL may have failed only for want of the later cases. A silent whole run will tell. */
  if (slot->partial_failed && !group->whole) again = group->whole = 1;
  flush_loose_output(slot);
  if (again && !run.stopped && !group->stopped && !live.direct) {
    group->restarts++;
    group->host = HOST_NEEDED;
    return;
  }
  group->host = HOST_OVER;
  if (group->mode != MODE_ISOLATED || !slot->done)
    abandon(group, "the file's set-up or process failed");
  warn_of_slow_replay(group);
}

static void end_job(struct slot *slot, struct ending *ending) {
  struct group *group = slot->group;
  if (ending->how == INTERRUPTED || ending->how == NEVER_RAN) {
    ending->faults |= FAULT_BROKEN;
    slot->channel->signal = 0;
  }
  /* This is how the case's parent ended, so it cannot be what the case was to do. */
  if (has_forked_case(slot) && !slot->overran) ending->faults |= FAULT_BROKEN;
  if (slot->is_host) {
    end_host(slot, ending);
  } else if (slot->entry) {
    channel_ending(slot->channel, ending);
    end_entry(slot, ending, platform_now());
  }
  flush_loose_output(slot);
  slot->group = NULL;
  run.busy--;
  close_lost_entries(group);
  if (group->host == HOST_OVER && group->done_count == group->selected_count) {
    remove_folders(&group->folders);
  }
}

/* What an options block started, such as a server, is there for the file's isolated cases. */
static int strays_are_needed(const struct slot *slot) {
  const struct group *group = slot->group;
  return group->mode == MODE_ISOLATED && (active_kinds(group->file) & KIND_BIT(KIND_OPTIONS)) &&
         group->done_count + (slot->entry != NULL) < group->selected_count;
}

static void serve(struct slot *slot) {
  struct ending ending;
  int interruption = platform_interruption(), over, reads = 0;
  memset(&ending, 0, sizeof ending);
  if (interruption || (run.broken && run.stopped)) platform_signal(slot->process, SIGNAL_KILL);
  over = platform_reap(slot->process, &ending);
  while (take_output(slot) > 0 && over && reads++ < LAST_READS) continue;
  if (over && run.busy == 1 && !strays_are_needed(slot)) platform_sweep();
  slot->channel->stop = run.stopped != NULL;
  if (run.stayer == slot && (over || slot->partial_failed)) {
    /* It cannot be the last host of its file after all. */
    if (!over) platform_signal(slot->process, SIGNAL_KILL);
    while (!over && !platform_reap(slot->process, &ending)) platform_nap(MOMENT);
    run.stayer = NULL;
    over = 1;
  }
  if (over && ending.how == SIGNALLED && (interruption || (run.broken && run.stopped))) {
    ending.how = INTERRUPTED;
    if (interruption) ending.code = interruption;
  } else if (run.stayer == slot) {
    ending.how = EXITED;
    over = 1;
  }
  if (over) {
    end_job(slot, &ending);
  } else {
    keep_time(slot);
  }
}
