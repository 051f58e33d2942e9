/* TAP and TAP 13. Everything that a case printed or said is a comment or a quoted YAML string. */

static void put_comments(struct text *out, const char *bytes, size_t size) {
  size_t at = 0;
  while (at < size) {
    const char *end = (const char *)memchr(bytes + at, '\n', size - at);
    size_t length = end ? (size_t)(end - bytes) - at : size - at;
    /* Parsers take a comment that starts so for the start of a nested stream. */
    text_put(out, length >= 7 && memcmp(bytes + at, "Subtest", 7) == 0 ? "# | " : "# ");
    put_escaped(out, bytes + at, length, ESCAPE_LINE);
    text_char(out, '\n');
    at += length + 1;
  }
}

static void put_yaml(struct text *out, const char *key, const char *value) {
  size_t size = strlen(value), index = 0;
  int plain = size > 5 && isalpha((unsigned char)*value) && value[size - 1] != ' ';
  for (; plain && index < size; index++) {
    plain =
        !(value[index] & 0x80) && (is_name_letter(value[index]) || strchr("./- ", value[index]));
  }
  text_put(out, key);
  if (plain) {
    text_put(out, value);
  } else {
    put_quoted(out, value, size);
  }
  text_char(out, '\n');
}

static void put_yaml_block(struct text *out, const struct event *event, int level) {
  const struct text *printed = &event->transcript->out.head, *lines = &event->transcript->details;
  struct text message = {NULL, 0, 0};
  const char *line = lines->data;
  text_put(out, "  ---\n  at:\n");
  put_yaml(out, "    file: ", level >= 4 ? event->told.path : base_name(event->told.path));
  put_yaml(out, "    test_case: ", event->told.name);
  text_format(out, "    line: %u\n    column: 1\n  outputs:\n", event->told.line);
  if (printed->size) {
    text_put(out, "    - ");
    put_quoted(out, printed->data, printed->size);
    text_char(out, '\n');
  }
  for (; lines->size && line < lines->data + lines->size; line = next_field(line)) {
    if (!*line || (*line == LINE_EXTRA && event->told.verdict != CESTER_VERDICT_FAIL)) continue;
    put_yaml(out, "    - ", line + 1);
  }
  text_format(&message, "%s %s", event->told.name, shown_words(event)->tap13);
  put_yaml(out, "  message: ", message.data);
  if (report.timed) text_format(out, "  time: %t\n", event->told.seconds);
  text_put(out, "  ...\n");
  text_free(&message);
}

static void put_tap_case(struct text *out, const struct event *event, int thirteen) {
  const struct transcript *transcript = event->transcript;
  struct text name = {NULL, 0, 0};
  enum cester_verdict verdict = event->told.verdict;
  int level = event->group->settings.value[CESTER__LEVEL_OPTION],
      failed = verdict == CESTER_VERDICT_FAIL;
  const char *line = transcript->details.data;
  size_t at;
  if (catalog.file_count > 1) text_format(&name, "%s.", event->told.file_id);
  put_case_name(&name, event);
  /* TAP has no escape for the sign that starts a directive. */
  for (at = 0; at < name.size; at++) name.data[at] = name.data[at] == '#' ? '_' : name.data[at];
  text_format(out, "%s %u - %s", failed ? "not ok" : "ok", event->number,
              verdict == CESTER_VERDICT_SKIP   ? "# SKIP "
              : verdict == CESTER_VERDICT_TODO ? "# TODO "
                                               : "");
  put_escaped(out, name.data, name.size, ESCAPE_LINE);
  text_free(&name);
  if (!thirteen || transcript->reason.size) text_put(out, ", ");
  if (verdict >= CESTER_VERDICT_SKIP) {
    put_escaped(out, transcript->reason.data, transcript->reason.size, ESCAPE_LINE);
    /* A line that ends in a brace would open a nested stream. */
    text_put(out, out->data[out->size - 1] == '{' ? ".\n" : "\n");
    return;
  }
  text_format(out, "%s\n", thirteen ? "" : shown_words(event)->tap);
  if (thirteen && level >= 1) put_yaml_block(out, event, level);
  if (level >= 1 ? thirteen : !failed) return;
  put_comments(out, transcript->out.head.data, transcript->out.head.size);
  for (; line && line < transcript->details.data + transcript->details.size;
       line = next_field(line)) {
    if (*line == LINE_DETAIL || (*line == LINE_EXTRA && failed))
      put_comments(out, line + 1, strlen(line + 1));
  }
}

static void put_tap_trailer(struct text *out, const cester_event *told) {
  if (told->errors) text_format(out, "# %u total error(s) occured\n", told->errors);
  if (told->todo) text_format(out, "# %u todo test case(s) skipped\n", told->todo);
  if (told->skipped) text_format(out, "# %u test case(s) skipped\n", told->skipped);
  text_format(out, "# Failed %u of %u tests\n", told->failed, told->total);
  if (!report.timed) return;
  text_put(out, "# Time ");
  put_duration(out, told->seconds, " Seconds\n", " Minutes\n");
}

static void write_tap(const struct event *event) {
  struct text *out = &report.pending;
  const char *message = event->told.message;
  int thirteen = REPORT(CESTER__OUTPUT) == CESTER__AS_TAP13;
  switch (event->told.kind) {
    case CESTER_EVENT_RUN_START:
      text_format(out, "%s1..%u\n", thirteen ? "TAP version 13\n" : "", event->told.total);
      if (REPORT(CESTER__PRINT_VERSION)) {
        text_put(out, "# ");
        put_version(out);
      }
      if (flags.shuffle)
        text_format(out, "# Shuffled with --cester-shuffle=%u\n", (unsigned)flags.seed);
      break;
    case CESTER_EVENT_CASE_END: put_tap_case(out, event, thirteen); break;
    case CESTER_EVENT_ERROR: put_comments(&report.held, message, strlen(message)); break;
    case CESTER_EVENT_NOTE:
      if (event->remark->kind == REMARK_WARNING) text_put(out, "# Warning:\n");
      if (event->remark->kind != REMARK_COMMENT)
        put_comments(out, message, event->remark->text.size);
      break;
    case CESTER_EVENT_RUN_END:
      text_add(out, report.held.data, report.held.size);
      text_free(&report.held);
      if (REPORT(CESTER__LEVEL_OPTION) >= 1) put_tap_trailer(out, &event->told);
      break;
    default: break;
  }
}
