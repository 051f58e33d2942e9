/* Batches: a child of the runner forks one isolated case after another, and watches each.
 *
 * A fork makes its parent copy every page that it writes afterwards. A batch writes far fewer than
 * the runner, and several batches fork at the same time. They all take from the group's one queue.
 */

/* Nothing may have to happen in the runner between two cases of a batch. */
static int wants_batch(const struct group *group) {
  return group->selected_count - group->started_count > flags.jobs && !live.direct &&
         !flags.fail_fast && !run.settings.value[CESTER__STOP_ON_CRASH] &&
         !group->settings.value[CESTER__STOP_ON_CRASH] && !any_file_has(KIND_REPORTER);
}

static void share_queue(struct group *group) {
  if (group->ticket || !wants_batch(group)) return;
  if (!run.tickets) run.tickets = platform_open_tickets(plan.group_count);
  if (!run.tickets) return;
  group->ticket = &run.tickets[group - plan.groups];
  *group->ticket = group->started_count;
}

/* Takes `count` places of the queue from the batches, and moves `started_count` to the first. */
static void claim_places(struct group *group, unsigned count) {
  unsigned first;
  if (!group->ticket || group->started_count == group->selected_count) return;
  first = ATOMIC_ADD(group->ticket, count);
  group->started_count = first < group->selected_count ? first : group->selected_count;
}

static int has_job(const struct group *group) {
  unsigned index = 0;
  while (index < run.slot_count && run.slots[index].group != group) index++;
  return index < run.slot_count;
}

/* A batch may die holding a case that the runner has not heard of. It may have run, and failed. */
static void close_lost_entries(struct group *group) {
  unsigned index;
  if (!group->ticket || has_job(group)) return;
  claim_places(group, 0);
  for (index = 0; index < group->started_count; index++) {
    struct entry *entry = &group->entries[group->queue[index]];
    if (entry->done) continue;
    if (run.stopped) {
      skip_entry(group, entry, run.stopped);
    } else {
      fail_entry(group, entry, "it has no verdict", "the process that started it was lost");
    }
  }
}
