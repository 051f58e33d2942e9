/* `--cester-info` and `--cester-list`. */

static const struct info_row {
  enum kind kind;
  const char *section;
  const char *family;
  unsigned heading;
  const char *name;
  const char *type;
} info_rows[] = {
    {KIND_OPTIONS, "options", "", 0, "cester_options_before_main", "CESTER_OPTIONS_FUNCTION"},
    {KIND_COMMENT, "comments", "", 0, "cester_test_file_comment_function",
     "CESTER_TEST_FILE_COMMENT"},
    {KIND_BEFORE_ALL, "before_all", "before*", 1, "cester_before_all_test",
     "CESTER_BEFORE_ALL_TEST"},
    {KIND_BEFORE_EACH, "before_each", "before*", 1, "cester_before_each_test",
     "CESTER_BEFORE_EACH_TEST"},
    {KIND_AFTER_ALL, "after_all", "after*", 2, "cester_after_all_test", "CESTER_AFTER_ALL_TEST"},
    {KIND_AFTER_EACH, "after_each", "after*", 2, "cester_after_each_test",
     "CESTER_AFTER_EACH_TEST"},
    {KIND_TEST, "test", "test*", 3, NULL, "CESTER_NORMAL_TEST"},
    {KIND_SKIP, "test_skip", "test*", 4, NULL, "CESTER_NORMAL_SKIP_TEST"},
    {KIND_TODO, "test_todo", "test*", 5, NULL, "CESTER_NORMAL_TODO_TEST"}};

static const char *const info_headings[][2] = {{"Options and Comments", "options_and_comments"},
                                               {"Fixture - Before", "fixture_before"},
                                               {"Fixture - After", "fixture_after"},
                                               {"Tests", "tests"},
                                               {"Skip Tests", "skip_tests"},
                                               {"Todo Tests", "todo_tests"}};
#define NO_HEADING 99u

static int lists_section(const char *section) {
  const char *item = flags.info;
  while (*item) {
    size_t length = strcspn(item, ",");
    if (length > 0 && length == strlen(section) && starts_with(item, section)) return 1;
    item += length + (item[length] == ',');
  }
  return 0;
}

static void put_info_entry(struct text *out, const struct definition *definition, unsigned heading,
                           int as_xml) {
  enum kind kind = definition->kind;
  const struct info_row *row = info_rows;
  const char *name;
  if (kind == KIND_ROW || kind == KIND_RANGE) kind = KIND_TEST;
  while (row->kind != kind) {
    if (++row == info_rows + COUNT_OF(info_rows)) return;
  }
  if (heading == NO_HEADING ? !lists_section(row->section) && !lists_section(row->family)
                            : row->heading != heading) {
    return;
  }
  name = row->name ? row->name : definition->name;
  if (!as_xml) {
    text_format(out, heading == NO_HEADING ? "%s\n" : " - %s\n", name);
    return;
  }
  text_put(out, heading == NO_HEADING ? "    <function" : "        <function");
  put_xml_attribute(out, "name", name);
  text_format(out, " line_number=\"%u\" type=\"%s\"/>\n", definition->line, row->type);
}

static void put_info_entries(struct text *out, unsigned heading, int as_xml) {
  const struct test_file *file;
  for (file = catalog.files; file < catalog.files + catalog.file_count; file++) {
    unsigned test = 0, block = 0;
    while (test < file->case_count || block < file->block_count) {
      int test_first =
          block == file->block_count ||
          (test < file->case_count && file->cases[test].order < file->blocks[block].order);
      put_info_entry(out, test_first ? &file->cases[test++] : &file->blocks[block++], heading,
                     as_xml);
    }
  }
}

static void print_info(const struct settings *settings) {
  struct text out = {NULL, 0, 0};
  int format = settings->value[CESTER__OUTPUT], as_xml = format == CESTER__AS_JUNIT;
  int all = lists_section("all");
  unsigned heading;
  if (as_xml) {
    const struct test_file *only = catalog.file_count == 1 ? catalog.files : NULL;
    text_put(&out, XML_DECLARATION "<testinfo");
    put_dialect_name(&out, "file_name", only);
    put_xml_attribute(&out, "file_path", only ? only->unit->source : "");
    text_put(&out, ">\n");
  } else if (all) {
    if (format == CESTER__AS_TEXT) put_version(&out);
    text_char(&out, '\n');
  }
  for (heading = 0; all && heading < COUNT_OF(info_headings); heading++) {
    if (!as_xml && heading >= 2) text_char(&out, '\n');
    text_format(&out, as_xml ? "    <%s>\n" : "%s\n", info_headings[heading][as_xml]);
    put_info_entries(&out, heading, as_xml);
    if (as_xml) text_format(&out, "    </%s>\n", info_headings[heading][1]);
  }
  if (!all) put_info_entries(&out, NO_HEADING, as_xml);
  if (as_xml) text_put(&out, all ? "</testinfo>\n" : "</testinfo>");
  fputs(text_string(&out), stdout);
  text_free(&out);
}

static void print_list(void) {
  struct text out = {NULL, 0, 0};
  const struct group *group;
  unsigned index;
  for (group = plan.groups; group < plan.groups + plan.file_count; group++) {
    for (index = 0; index < group->selected_count; index++) {
      text_format(&out, "%s.%s\n", group->file->id, group->entries[group->shown[index]].test->name);
    }
  }
  fputs(text_string(&out), stdout);
  text_free(&out);
}
