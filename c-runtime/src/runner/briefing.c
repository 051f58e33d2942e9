/* A spawned process goes through `main` and makes the plan for itself. This is the rest of what it
 * needs: a way to check that plan, and what the options block left for an isolated case. */

static int write_briefing(struct channel *channel, const struct group *group) {
  size_t folder_size = group->folder ? strlen(group->folder) + 1 : 0;
  size_t size = folder_size + group->environment.size;
  channel->anchor = NULL;
  channel->job.run = run_count;
  channel->job.case_count = plan.case_count;
  channel->job.briefing = 0;
  if (channel->job.entry < 0 || !group->folder) return 1;
  if (size > RING_SIZE) {
    errno = E2BIG;
    return 0;
  }
  ring_put(channel, 0, group->folder, (unsigned)folder_size);
  ring_put(channel, (unsigned)folder_size, group->environment.data,
           (unsigned)group->environment.size);
  channel->job.briefing = (unsigned)size;
  return 1;
}

static int read_briefing(const struct channel *channel) {
  const struct job *job = &channel->job;
  struct group *group = job->group < plan.group_count ? &plan.groups[job->group] : NULL;
  const char *variables;
  if (!group || job->case_count != plan.case_count || job->entry >= (int)group->entry_count) {
    print_error("`main` chose other cases in a case's process; it must do the same each time");
    return 0;
  }
  if (job->briefing == 0) return 1;
  group->folder = must_copy(channel->ring, strlen(channel->ring));
  variables = next_field(channel->ring);
  text_add(&group->environment, variables, job->briefing - (size_t)(variables - channel->ring));
  return 1;
}
