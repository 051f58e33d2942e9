/* Where the report goes, and what happens when it cannot. */

/* Off a terminal, lines are written in batches, at least this often. */
#define FLUSH_EVERY 0.02

static FILE *report_destination(void) {
  if (REPORT(CESTER__DESTINATION) != TO_OWN_STREAM) {
    return REPORT(CESTER__DESTINATION) == TO_STDERR ? stderr : stdout;
  }
  return live.report_stream;
}

static void lose_report(const char *where) {
  print_error("cannot write the report to %s: %s", where, strerror(errno));
  run.broken = 1;
  run.stopped = "the report could not be written";
}

static void output_flush(int now) {
  FILE *stream = report_destination();
  double time_now;
  if (!report.pending.size || (!stream && (!now || run.stayer))) return;
  time_now = platform_now();
  if (!now && !report.to_terminal && !live.direct && time_now < report.flushed + FLUSH_EVERY)
    return;
  report.flushed = time_now;
  /* The host that held the stream is gone, and the report is worth more than its place. */
  if (!stream) stream = stdout;
  if (!report.lost &&
      (fwrite(report.pending.data, 1, report.pending.size, stream) != report.pending.size ||
       fflush(stream) != 0)) {
    report.lost = 1;
    lose_report(stream == stdout ? "stdout" : "its stream");
  }
  text_clear(&report.pending);
}

static const struct text *report_unwritten(void) { return &report.pending; }

static const char *report_file(int which) {
  return which ? flags.junit_path : variable("XML_OUTPUT_FILE");
}

static int output_wants_files(void) { return report_file(0) || report_file(1); }

/* If this run is killed outright, an earlier run's result must not stand in for it. */
static void report_remove_old_files(void) {
  struct stat about;
  int which;
  for (which = 0; which < 2; which++) {
    const char *path = report_file(which);
    if (!PLATFORM_HAS_PROCESSES) {
      if (path) platform_write_file(path, "", 0);
    } else if (path && stat(path, &about) == 0 && (about.st_mode & S_IFMT) == S_IFREG) {
      remove(path);
    }
  }
}

static void output_write_files(const struct text *xml) {
  int which;
  for (which = 0; which < 2; which++) {
    const char *path = report_file(which);
    if (path && !platform_write_file(path, xml->data, xml->size)) lose_report(path);
  }
}
