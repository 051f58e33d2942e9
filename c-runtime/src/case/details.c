/* Detail lines: what a case says about its assertions and faults. */

/* Past these, a case's lines are counted and not kept, so a loop cannot exhaust memory. */
#define LINE_LIMIT 1000
#define VALUE_LIMIT 2000

static struct {
  volatile unsigned failures;
  volatile unsigned passes;
} lines_made;

/* What CESTER_REQUIRE looks at. */
static THREAD_LOCAL unsigned checks_said, checks_failed;

static void send_message(enum message_type type, int a, int b, double seconds, const char *text,
                         size_t size) {
  struct message message;
  memset(&message, 0, sizeof message);
  message.type = type;
  message.a = a;
  message.b = b;
  message.seconds = seconds;
  message.size = size < MESSAGE_LIMIT ? (unsigned)size : MESSAGE_LIMIT;
  if (PLATFORM_HAS_PROCESSES && live.file && !live.direct) {
    channel_write(live.channel, &message, text);
  } else {
    receive_directly(&message, text ? text : "");
  }
}

static const char *phase_name(enum phase phase) {
  static const char *const names[] = {
      "main",     "CESTER_OPTIONS",    "CESTER_BEFORE_ALL", "CESTER_BEFORE_EACH",
      "the case", "CESTER_AFTER_EACH", "CESTER_AFTER_ALL"};
  return names[(unsigned)phase < COUNT_OF(names) ? phase : PHASE_NONE];
}

static const char *site_field(const char *site, enum site_part part) {
  const char *field = site + 2;
  int skip;
  for (skip = (int)part; skip > 0; skip--) field = next_field(field);
  return field;
}

static unsigned site_line(const char *site) {
  const char *field = site_field(site, SITE_LINE);
  return read_digits(&field);
}

static void text_call(struct text *text, const char *site) {
  const char *macro = site_field(site, SITE_MACRO), *separator = "";
  int part;
  if (!islower((unsigned char)*macro)) {
    text_put(text, macro);
    return;
  }
  text_format(text, "cester_assert_%s(", macro);
  for (part = SITE_A; part <= (site[0] == '.' ? SITE_C : SITE_B); part++) {
    const char *operand = site_field(site, (enum site_part)part);
    if (!*operand) continue;
    text_format(text, "%s%s", separator, operand);
    separator = ", ";
  }
  text_char(text, ')');
}

static void begin_detail(struct text *lines, enum line_kind kind, const char *tag, const char *path,
                         unsigned line, int level) {
  text_char(lines, (char)kind);
  text_format(lines, "%s %s:%u: ", tag, level >= 4 ? path : base_name(path), line);
}

static void begin_case_detail(struct text *lines, const char *tag, const char *site,
                              const char *name) {
  if (!name) name = live.entry ? live.entry->test->name : phase_name(live.channel->phase);
  begin_detail(lines, LINE_DETAIL, tag, site_field(site, SITE_PATH), site_line(site),
               SETTING(CESTER__LEVEL_OPTION));
  text_format(lines, "in '%s'", name);
}

static void add_extra(struct text *lines, const char *format, ...) {
  va_list values;
  text_char(lines, LINE_EXTRA);
  va_start(values, format);
  text_vformat(lines, format, values);
  va_end(values);
  text_char(lines, '\0');
}

static void add_link(struct text *lines, const char *path, unsigned line) {
  add_extra(lines, "%s:%u: Failure", path, line);
}

static void send_detail(unsigned faults, struct text *lines) {
  ATOMIC_OR(&live.channel->faults, faults);
  if (faults && !live.entry && live.file) live.counters[CESTER__COUNT_ERRORS]++;
  send_message(MESSAGE_DETAIL, (int)faults, 0, 0, lines->data, lines->size);
  text_free(lines);
}

static void misuse(const char *site, const char *format, ...) {
  struct text lines = {NULL, 0, 0};
  va_list values;
  checks_said++;
  checks_failed++;
  begin_case_detail(&lines, "UsageError", site, NULL);
  text_put(&lines, " => ");
  text_call(&lines, site);
  if (*site_field(site, SITE_MACRO)) text_put(&lines, ": ");
  va_start(values, format);
  text_vformat(&lines, format, values);
  va_end(values);
  text_char(&lines, '\0');
  add_link(&lines, site_field(site, SITE_PATH), site_line(site));
  send_detail(FAULT_FAILED | FAULT_BROKEN, &lines);
}

static void site_warning(const char *site, const char *format, ...) {
  struct text text = {NULL, 0, 0};
  va_list values;
  text_format(&text, "%s:%u: ", site_field(site, SITE_PATH), site_line(site));
  va_start(values, format);
  text_vformat(&text, format, values);
  va_end(values);
  send_message(MESSAGE_WARNING, 0, 0, 0, text.data, text.size);
  text_free(&text);
}

static void details_begin_case(void) {
  if (lines_made.failures) lines_made.failures = 0;
  if (lines_made.passes) lines_made.passes = 0;
}

static void details_end_case(void) {
  struct text lines = {NULL, 0, 0};
  if (lines_made.failures > LINE_LIMIT) {
    add_extra(&lines, "[... %u more failures not shown ...]", lines_made.failures - LINE_LIMIT);
  }
  if (lines_made.passes > LINE_LIMIT) {
    text_char(&lines, LINE_DETAIL);
    text_format(&lines, "[... %u more passes not shown ...]", lines_made.passes - LINE_LIMIT);
    text_char(&lines, '\0');
  }
  if (lines.size) send_detail(0, &lines);
}

static int has_room_for_failure(unsigned faults) {
  ATOMIC_OR(&live.channel->faults, faults);
  ATOMIC_ADD(&lines_made.failures, 1);
  return lines_made.failures <= LINE_LIMIT;
}

static int note_pass(const char *site) {
  live.channel->last_site = site;
  return 1;
}

static int needs_line(int passed, const char *site) {
  checks_said++;
  if (!passed) {
    checks_failed++;
    return has_room_for_failure(FAULT_FAILED);
  }
  live.channel->last_site = site;
  if (!live.pass_lines) return 0;
  ATOMIC_ADD(&lines_made.passes, 1);
  return lines_made.passes <= LINE_LIMIT;
}

static void put_value(struct text *lines, const char *value) {
  size_t size = strlen(value);
  text_add(lines, value, size < VALUE_LIMIT ? size : VALUE_LIMIT);
  if (size > VALUE_LIMIT) text_put(lines, "...");
}

static void finish_assertion(int passed, const char *site, struct text *lines,
                             struct text *extras) {
  text_char(lines, '\0');
  if (!passed) {
    add_link(lines, site_field(site, SITE_PATH), site_line(site));
    if (*site_field(site, SITE_MACRO)) {
      text_char(lines, LINE_EXTRA);
      text_put(lines, "  ");
      text_call(lines, site);
      text_char(lines, '\0');
    }
    if (extras) text_add(lines, extras->data, extras->size);
  }
  if (extras) text_free(extras);
  send_detail(passed ? 0 : FAULT_FAILED, lines);
}

static void evaluation_said(int passed, const char *site, struct text *text, struct text *extras) {
  struct text lines = {NULL, 0, 0};
  begin_case_detail(&lines, passed ? "Passed" : "EvaluationError", site, NULL);
  if (!passed || SETTING(CESTER__LEVEL_OPTION) >= 2) {
    text_put(&lines, " expr => '");
    put_value(&lines, text_string(text));
    text_char(&lines, '\'');
  }
  text_free(text);
  finish_assertion(passed, site, &lines, extras);
}

static void assertion_said(int passed, const char *site, int expecting, const char *a,
                           const char *b, struct text *extras) {
  struct text lines = {NULL, 0, 0};
  begin_case_detail(&lines, passed ? "Passed" : "AssertionError", site, NULL);
  if (!passed || SETTING(CESTER__LEVEL_OPTION) >= 2) {
    text_put(&lines, expecting ? " => expected '" : " => not expecting '");
    put_value(&lines, a);
    text_put(&lines, "', received '");
    put_value(&lines, b);
    text_char(&lines, '\'');
  }
  finish_assertion(passed, site, &lines, extras);
}

/* A site for a place that is known only at run time. */
static void text_site(struct text *site, const char *path, unsigned line) {
  text_format(site, "..%u", line);
  text_char(site, '\0');
  text_put(site, path);
  text_add(site, "\0\0\0\0\0", 5);
}

/* The place of the running case, or else of its file. */
static void text_current_site(struct text *site) {
  if (live.entry) {
    text_site(site, live.entry->path, live.entry->line);
  } else {
    text_site(site, live.file ? live.file->unit->source : "", 1);
  }
}
