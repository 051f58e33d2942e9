/* Cases that run in a fork of a job's process: those of a batch, and a file's independent ones. */

/* All that the fork needs to know, on its stack, to spare it a first look at the heap. */
struct copied_case {
  struct entry entry;
  struct definition test;
  struct group group;
  struct test_file file;
  unsigned index;
};

static void run_copied_case(void *which) {
  struct copied_case *copied = (struct copied_case *)which;
  copied->entry.test = &copied->test;
  live.group = &copied->group;
  live.file = &copied->file;
  reset_coverage();
  if (live.channel->job.batch) {
    mocks_enter(live.file);
    run_alone(&copied->entry);
  } else {
    run_case(&copied->entry, copied->index, MARK_SHOWN);
  }
  end_process(0);
}

static void fork_case(unsigned position, unsigned index, struct ending *ending) {
  struct copied_case copied;
  copied.entry = live.group->entries[position];
  copied.test = *copied.entry.test;
  copied.group = *live.group;
  copied.file = *live.file;
  copied.index = index;
  live.channel->copied = position;
  if (platform_run_copy(run_copied_case, &copied, ending)) return;
  ending->how = NEVER_RAN;
  ending->code = errno;
  ending->faults |= FAULT_BROKEN;
}

/* Returns the next entry of the queue that is to run, or -1. */
static int take_ticket(const struct group *group) {
  unsigned place;
  while (!live.channel->stop && (place = ATOMIC_ADD(group->ticket, 1)) < group->selected_count) {
    if (!group->entries[group->queue[place]].done) return (int)group->queue[place];
  }
  return -1;
}

/* The runner has begun the first case. */
static void run_batch(int position) {
  for (;;) {
    struct ending ending;
    memset(&ending, 0, sizeof ending);
    fork_case((unsigned)position, 1, &ending);
    platform_sweep();
    /* Whoever held it is gone. */
    ATOMIC_RELEASE(&live.channel->lock);
    channel_ending(live.channel, &ending);
    settle_output();
    send_ending(&ending, 1);
    if ((position = take_ticket(live.group)) < 0) return;
    channel_begin_case(live.channel);
    send_message(MESSAGE_BEGIN, position, 0, platform_now(), NULL, 0);
  }
}
