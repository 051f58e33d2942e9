/* Decides which job starts next, and runs the loop that waits for them all. */

/* The longest the runner sleeps, which bounds how late a limit or a progress line can be. */
#define TICK 0.01

static struct slot *free_slot(void) {
  struct slot *slot = run.slots;
  while (slot->group || slot == run.stayer) slot++;
  return slot;
}

static void write_job(struct slot *slot, const struct group *group, int position) {
  struct channel *channel = slot->channel;
  struct job *job = &channel->job;
  unsigned index;
  channel_begin_case(channel);
  channel->written = 0;
  channel->read = 0;
  channel->lock = 0;
  channel->stop = 0;
  channel->reversed = 0;
  channel->cut_off = 0;
  channel->phase = PHASE_NONE;
  job->group = (unsigned)(group - plan.groups);
  job->entry = position;
  job->batch = slot->is_batch;
  job->whole = group->whole;
  job->returns_to_main = group->file->unit == run.main_unit;
  job->seed = flags.seed;
  job->settings = position < 0 ? run.settings : group->settings;
  for (index = 0; position < 0 && index < group->entry_count; index++) {
    const struct entry *entry = &group->entries[index];
    int shown = entry->selected && !entry->done;
    channel->marks[index] = (unsigned char)((entry->mark & ~MARK_SHOWN) | (shown ? MARK_SHOWN : 0));
  }
}

/* Starts the entry at `position`, or the host if that is -1. Returns a channel in the child. */
static struct channel *start_job(struct group *group, int position) {
  struct slot *slot = free_slot();
  struct process *process = slot->process;
  struct channel *channel = slot->channel;
  size_t size = sizeof *channel + plan.longest_file;
  struct ending ending;
  int started = -1;
  if (live.direct && !channel) channel = (struct channel *)must_zero(1, size);
  if (!live.direct && !process) process = platform_open_process(size, &channel);
  memset(&ending, 0, sizeof ending);
  memset(slot, 0, sizeof *slot);
  slot->process = process;
  slot->channel = process || live.direct ? channel : &idle_channel;
  slot->group = group;
  slot->is_host = position < 0;
  slot->is_batch = group->ticket != NULL;
  slot->started = slot->began = platform_now();
  run.busy++;
  if (position >= 0) begin_entry(slot, &group->entries[position], slot->began);
  if (process || live.direct) write_job(slot, group, position);
  if (live.direct) {
    report_progress();
    work(channel);
    ending.how = EXITED;
  } else {
    if (process && (!PLATFORM_SPAWNS || write_briefing(channel, group))) {
      started = platform_start(process);
    }
    if (started >= 0) return started ? NULL : channel;
    ending.how = NEVER_RAN;
    ending.code = errno;
  }
  end_job(slot, &ending);
  return NULL;
}

static void decide_on_host(struct group *group) {
  const struct test_file *file = group->file;
  int has_options = (active_kinds(file) & KIND_BIT(KIND_OPTIONS)) != 0;
  unsigned index;
  for (index = 0; (active_kinds(file) & KIND_BIT(KIND_COMMENT)) && index < file->block_count;
       index++) {
    const char *text = file->blocks[index].text;
    if (file->blocks[index].kind == KIND_COMMENT)
      add_remark(group, REMARK_COMMENT, "", text, strlen(text));
  }
  if (has_options || mode_of(file, run.settings.value[CESTER__ISOLATION]) != MODE_ISOLATED) {
    group->host = HOST_NEEDED;
    return;
  }
  group->mode = MODE_ISOLATED;
  group->host = HOST_OVER;
  pass_over(group, NULL);
}

static struct channel *start_next_entry(struct group *group) {
  unsigned position;
  if (PLATFORM_FORKS && group->mode == MODE_ISOLATED) share_queue(group);
  claim_places(group, 1);
  if (group->started_count == group->selected_count) return NULL;
  position = group->queue[group->started_count++];
  return group->entries[position].done ? NULL : start_job(group, (int)position);
}

/* Starts what it can of one group. */
static struct channel *advance(struct group *group) {
  struct channel *child = NULL;
  while (!child && run.busy < flags.jobs && group->host != HOST_RUNNING) {
    if (run.stopped || (group->stopped && group->host == HOST_OVER)) {
      group->host = HOST_OVER;
      claim_places(group, group->selected_count);
      pass_over(group, group->stopped ? group->stopped : run.stopped);
      group->started_count = group->selected_count;
    }
    if (group->host == HOST_UNDECIDED) {
      decide_on_host(group);
    } else if (group->host == HOST_NEEDED) {
      group->host = HOST_RUNNING;
      child = start_job(group, -1);
    } else if (group->started_count < group->selected_count) {
      child = start_next_entry(group);
    } else {
      break;
    }
  }
  return child;
}

static struct channel *run_plan(void) {
  unsigned index;
  while (run.next_group < plan.group_count || run.busy > 0) {
    if (platform_interruption()) run.stopped = "the run was interrupted";
    for (index = run.next_group; index < plan.group_count && run.busy < flags.jobs; index++) {
      struct group *group = &plan.groups[index];
      struct channel *child = advance(group);
      if (child) return child;
      if (index == run.next_group && group->host == HOST_OVER &&
          group->started_count == group->selected_count) {
        run.next_group++;
      }
    }
    report_progress();
    if (!PLATFORM_HAS_PROCESSES || run.busy == 0) continue;
    platform_wait(TICK);
    if (platform_interruption()) run.stopped = "the run was interrupted";
    for (index = 0; index < run.slot_count; index++) {
      if (run.slots[index].group) serve(&run.slots[index]);
    }
  }
  return NULL;
}
