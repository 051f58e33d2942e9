/* The `json` and `keyvalue` formats. They hold the same fields: one JSON document, or a line of
 * `key=value` pairs for each event. */

struct fields {
  struct text *out;
  int as_json;
  int count;
};

static void put_key(struct fields *fields, const char *key) {
  if (fields->count++) text_put(fields->out, fields->as_json ? ", " : " ");
  text_format(fields->out, fields->as_json ? "\"%s\": " : "%s=", key);
}

static void put_bytes_field(struct fields *fields, const char *key, const char *bytes,
                            size_t size) {
  int bare = !fields->as_json && size > 0;
  size_t at;
  for (at = 0; bare && at < size; at++) {
    bare = bytes[at] > ' ' && bytes[at] < 0x7F && !strchr("\"\\='", bytes[at]);
  }
  put_key(fields, key);
  if (bare) {
    text_add(fields->out, bytes, size);
  } else {
    put_quoted(fields->out, bytes, size);
  }
}

static void put_field(struct fields *fields, const char *key, const char *value) {
  put_bytes_field(fields, key, value, strlen(value));
}

static void put_number_field(struct fields *fields, const char *key, unsigned long value) {
  put_key(fields, key);
  text_unsigned(fields->out, value);
}

static void put_verdict_fields(struct fields *fields, const cester_event *told) {
  static const char *const verdicts[] = {"", "pass", "fail", "skip", "todo"};
  put_field(fields, "verdict", verdicts[told->verdict]);
  if (!report.timed) return;
  put_key(fields, "seconds");
  text_seconds(fields->out, told->seconds, 6);
}

static void put_case_fields(struct fields *fields, const struct event *event) {
  const cester_event *told = &event->told;
  const struct transcript *transcript = event->transcript;
  struct text id = {NULL, 0, 0};
  text_format(&id, "%s.%s", told->file_id, told->name);
  put_field(fields, "id", id.data);
  text_free(&id);
  put_field(fields, "name", told->name);
  put_field(fields, "file", relative_path(told->path));
  put_number_field(fields, "line", told->line);
  put_verdict_fields(fields, told);
  if (told->verdict < CESTER_VERDICT_SKIP) {
    put_field(fields, "result", words_for(event->entry->judgement.result)->key);
  }
  put_number_field(fields, "peak_kilobytes", event->entry->peak_kilobytes);
  put_field(fields, "message", told->message);
  put_bytes_field(fields, "stdout", transcript->out.head.data, transcript->out.head.size);
  put_bytes_field(fields, "stderr", transcript->err.head.data, transcript->err.head.size);
}

static void put_fields(struct fields *fields, const struct event *event) {
  static const char *const remark_kinds[] = {"error", "warning", "output", "comment"};
  const cester_event *told = &event->told;
  if (event->entry) {
    put_case_fields(fields, event);
  } else if (event->remark) {
    put_field(fields, "kind", remark_kinds[event->remark->kind]);
    put_field(fields, "file", relative_path(told->path));
    put_field(fields, "name", told->name);
    put_bytes_field(
        fields, "message", told->message,
        told->kind == CESTER_EVENT_ERROR ? strlen(told->message) : event->remark->text.size);
  } else if (told->kind == CESTER_EVENT_RUN_START) {
    put_number_field(fields, "format", 1);
    put_field(fields, "suite", suite_name());
    if (flags.shuffle) put_number_field(fields, "seed", flags.seed);
  } else {
    put_verdict_fields(fields, told);
    put_number_field(fields, "total", told->total);
    put_number_field(fields, "passed", told->passed);
    put_number_field(fields, "failed", told->failed);
    put_number_field(fields, "skipped", told->skipped);
    put_number_field(fields, "todo", told->todo);
    put_number_field(fields, "errors", told->errors);
  }
}

static void write_keyvalue(const struct event *event) {
  static const char *const names[] = {"start", "", "case", "error", "note", "summary"};
  struct fields fields = {&report.pending, 0, 0};
  put_field(&fields, "event", names[event->told.kind]);
  put_fields(&fields, event);
  text_char(fields.out, '\n');
}

static void write_json(const struct event *event) {
  struct fields fields = {&report.pending, 1, 0};
  enum cester_event_kind kind = event->told.kind;
  if (event->remark) fields.out = kind == CESTER_EVENT_ERROR ? &report.held : &report.held_notes;
  if (kind == CESTER_EVENT_RUN_END) {
    text_format(fields.out, "\n], \"errors\": [%s\n], \"notes\": [%s\n], \"summary\": ",
                text_string(&report.held), text_string(&report.held_notes));
    text_free(&report.held);
    text_free(&report.held_notes);
  } else if (kind != CESTER_EVENT_RUN_START) {
    text_put(fields.out, (event->remark ? fields.out->size > 0 : event->number > 1) ? ",\n" : "\n");
  }
  text_char(fields.out, '{');
  put_fields(&fields, event);
  text_put(fields.out, kind == CESTER_EVENT_RUN_START ? ", \"cases\": ["
                       : kind == CESTER_EVENT_RUN_END ? "}}\n"
                                                      : "}");
}
