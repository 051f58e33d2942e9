/* JUnit XML, in two shapes: libcester's for `--cester-output=junitxml`, and for a file, the one
 * that Bazel and CI servers read. */

struct junit {
  int to_file;
  struct text *cases;
  struct text *notes;
};

static void put_time(struct text *out, const struct junit *junit, double seconds) {
  if (!report.timed && !junit->to_file) return;
  text_put(out, " time=\"");
  text_seconds(out, seconds, junit->to_file ? 3 : 2);
  text_char(out, '"');
}

static void open_testcase(const struct junit *junit, const struct event *event, const char *name) {
  struct text *out = junit->cases, classname = {NULL, 0, 0};
  text_put(out, "    <testcase");
  if (junit->to_file) {
    text_format(&classname, event->group ? "%s.%s" : "%s", suite_name(), event->told.file_id);
    put_xml_attribute(out, "classname", text_string(&classname));
    text_free(&classname);
  } else {
    put_dialect_name(out, "classname", event->group ? event->group->file : NULL);
  }
  put_xml_attribute(out, "name", name);
  put_time(out, junit, event->told.seconds);
  if (junit->to_file && *event->told.path)
    put_xml_attribute(out, "file", relative_path(event->told.path));
  if (junit->to_file && event->told.line) text_format(out, " line=\"%u\"", event->told.line);
}

static void put_element(struct text *out, const char *indent, const char *name,
                        const struct text *text) {
  if (!text->size) return;
  text_format(out, "%s<%s>", indent, name);
  put_escaped(out, text->data, text->size, ESCAPE_XML);
  text_format(out, "</%s>\n", name);
}

static void put_failure(const struct junit *junit, const struct event *event) {
  const struct text *printed = &event->transcript->out.head;
  const char *details = event->told.message;
  struct text *out = junit->cases, message = {NULL, 0, 0};
  text_put(&message, shown_words(event)->junit_message);
  if (junit->to_file && *details) {
    text_put(&message, ": ");
    text_add(&message, details, strcspn(details, "\n"));
  }
  text_put(out, "        <failure");
  put_xml_attribute(out, "message", message.data);
  put_xml_attribute(out, "type", shown_words(event)->junit_type);
  text_char(out, '>');
  if (!junit->to_file && printed->size) {
    put_escaped(out, printed->data, printed->size, ESCAPE_XML);
    if (printed->data[printed->size - 1] != '\n') text_char(out, '\n');
  }
  put_escaped(out, details, strlen(details), ESCAPE_XML);
  text_put(out, "        </failure>\n");
  text_free(&message);
}

static void put_testcase(const struct junit *junit, const struct event *event) {
  const struct transcript *transcript = event->transcript;
  enum cester_verdict verdict = event->told.verdict;
  struct text *out = junit->cases, name = {NULL, 0, 0};
  int with_output = junit->to_file && transcript->out.head.size + transcript->err.head.size > 0;
  unsigned pass = (unsigned)(event->group - plan.groups) / plan.file_count;
  /* Some servers keep only the first case of a name. */
  text_format(&name, pass > 0 && junit->to_file ? "%s (run %u)" : "%s", event->told.name, pass + 1);
  open_testcase(junit, event, name.data);
  text_free(&name);
  if (verdict == CESTER_VERDICT_PASS && !with_output) {
    text_put(out, "/>\n");
    return;
  }
  text_put(out, ">\n");
  if (verdict == CESTER_VERDICT_FAIL) put_failure(junit, event);
  if (verdict >= CESTER_VERDICT_SKIP) {
    const char *reason = verdict == CESTER_VERDICT_TODO ? "todo" : event->told.message;
    text_put(out, "        <skipped");
    if (*reason) put_xml_attribute(out, "message", reason);
    text_put(out, "/>\n");
  }
  if (with_output) {
    put_element(out, "        ", "system-out", &transcript->out.head);
    put_element(out, "        ", "system-err", &transcript->err.head);
  }
  text_put(out, "    </testcase>\n");
}

static void put_suite_error(const struct junit *junit, const struct event *event) {
  const char *details = event->told.message;
  struct text *out = junit->cases, text = {NULL, 0, 0};
  text_format(&text, event->told.errors > 1 ? "%s (error %u)" : "%s", event->told.name,
              event->told.errors);
  open_testcase(junit, event, text.data);
  text_clear(&text);
  text_add(&text, details, strcspn(details, "\n"));
  text_put(out, ">\n        <error");
  put_xml_attribute(out, "message", text_string(&text));
  text_put(out, " type=\"SuiteError\">");
  put_escaped(out, details, strlen(details), ESCAPE_XML);
  text_put(out, "        </error>\n    </testcase>\n");
  text_free(&text);
}

static void put_document(struct text *out, const struct junit *junit, const struct event *event) {
  const cester_event *told = &event->told;
  struct event forced = *event;
  unsigned errors = told->errors;
  /* A reader of the file alone must not see success where the run failed. */
  if (junit->to_file && told->verdict == CESTER_VERDICT_FAIL && told->failed + errors == 0) {
    forced.told.name = "the run";
    forced.told.message = "the run failed although no case did; see its log\n";
    put_suite_error(junit, &forced);
    errors++;
  }
  text_format(out, XML_DECLARATION "%s<testsuite tests=\"%u\" failures=\"%u\"",
              junit->to_file ? "<testsuites>\n" : "", told->total + errors, told->failed);
  put_dialect_name(out, "name", !junit->to_file && catalog.file_count == 1 ? catalog.files : NULL);
  text_format(out, " errors=\"%u\" skipped=\"%u\"", errors, told->skipped + told->todo);
  put_time(out, junit, told->seconds);
  text_put(out, ">\n");
  text_add(out, junit->cases->data, junit->cases->size);
  put_element(out, "    ", "system-out", junit->notes);
  text_format(out, "</testsuite>\n%s", junit->to_file ? "</testsuites>\n" : "");
  text_free(junit->cases);
  text_free(junit->notes);
}

static void add_to_junit(struct text *out, const struct junit *junit, const struct event *event) {
  const struct remark *remark = event->remark;
  switch (event->told.kind) {
    case CESTER_EVENT_RUN_START:
      if (REPORT(CESTER__PRINT_VERSION)) put_version(junit->notes);
      if (flags.shuffle)
        text_format(junit->notes, "Shuffled with --cester-shuffle=%u\n", (unsigned)flags.seed);
      break;
    case CESTER_EVENT_CASE_END: put_testcase(junit, event); break;
    case CESTER_EVENT_ERROR: put_suite_error(junit, event); break;
    case CESTER_EVENT_NOTE:
      if (remark->kind == REMARK_WARNING)
        text_format(junit->notes, "Warning: %s\n", event->told.message);
      if (remark->kind == REMARK_OUTPUT)
        text_add(junit->notes, remark->text.data, remark->text.size);
      break;
    case CESTER_EVENT_RUN_END: put_document(out, junit, event); break;
    default: break;
  }
}

static void write_junit(const struct event *event) {
  static const struct junit junit = {0, &report.held, &report.held_notes};
  add_to_junit(&report.pending, &junit, event);
}

static void write_junit_file(const struct event *event) {
  static const struct junit junit = {1, &report.file_cases, &report.file_notes};
  struct text xml = {NULL, 0, 0};
  add_to_junit(&xml, &junit, event);
  if (xml.size) output_write_files(&xml);
  text_free(&xml);
}
