/* What the binary prints instead of running. */
#include "listing.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/plan.h"
#include "../plan/planned.h"
#include "../protocol/settings.h"
#include "escape.h"
#include "wording.h"

#include <string.h>

void put_help(struct text *out, const char *program) {
  static const char *const help[] = {
      "\nChoosing cases:\n"
      "  --cester-test=A,B         run these: names, ids or globs; -NAME leaves one out\n"
      "  --cester-exclude=A,B      leave these out\n"
      "  --cester-shard=I/N        run share I of N, counting from 0\n"
      "  --cester-runskipped       run CESTER_SKIP_TEST cases too\n"
      "  --cester-list             print the chosen ids and run nothing\n"
      "  --cester-info=SECTIONS    print what the files define and run nothing\n",
      "\nRunning:\n"
      "  --cester-timeout=SECONDS  the limit for each case, or 0 for none\n"
      "  --cester-jobs=N|auto      run N cases or files side by side\n"
      "  --cester-repeat=N         run everything N times\n"
      "  --cester-shuffle[=SEED]   run in a random order\n"
      "  --cester-failfast         stop at the first failure\n"
      "  --cester-skiponfirstcrash stop at the first crash\n",
      "  --cester-noisolation      run each file's cases in one process\n"
      "  --cester-nomemtest        do not check the heap\n"
      "  --cester-leakstacks       show the whole stack that allocated each leak\n"
      "  --cester-nostreamcapture  do not capture streams\n",
      PLATFORM_HAS_PROCESSES
          ? "\nSweeps and properties:\n"
            "  --cester-fault=N          fail only a sweep's Nth allocation or call\n"
            "  --cester-examples=N       try N examples of each property, not 200\n"
            "  --cester-seed=S           try other examples\n"
            "  --cester-fuzz=ID          give a property to libFuzzer, with the other arguments\n"
          : "",
      "\nReporting:\n"
      "  --cester-output=FORMAT    text, junitxml, tap, tapV13, json or keyvalue\n"
      "  --cester-junit=PATH       also write JUnit XML to this file\n"
      "  --cester-verbose          level 10, with a line for each assertion that passes\n"
      "  --cester-verbose-level=N  1 TAP details, 2 values of passes, 3 operands, 4 whole paths\n"
      "  --cester-minimal          level 0\n",
      "  --cester-nocolor          no escape sequences\n"
      "  --cester-dontformatname   keep underscores in names\n"
      "  --cester-singleoutput     no list and no summary\n"
      "  --cester-printversion     start with the version\n"
      "  --cester-version          print the version\n"
      "  --cester-help             print this\n",
      "\nSections: all, or any of options, comments, before_all, before_each, before*,\n"
      "after_all, after_each, after*,\n"
      "test, test_skip, test_todo and test*\n"};
  size_t index;
  put_version(out);
  text_format(out, CESTER_LICENSE "\n\nUsage: ./%s [--FLAGS] [ARGS...]\n", program);
  /* The list would cost a board two kilobytes. */
  if (!PLATFORM_HAS_PROCESSES) text_put(out, "The flags are in docs/running.md.\n");
  for (index = 0; PLATFORM_HAS_PROCESSES && index < COUNT_OF(help); index++)
    text_put(out, help[index]);
}

static const struct info_row {
  enum kind kind;
  const char *section;
  const char *wider_section;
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

/* Each heading as text, and as an XML element. */
static const char *const info_headings[][2] = {{"Options and Comments", "options_and_comments"},
                                               {"Fixture - Before", "fixture_before"},
                                               {"Fixture - After", "fixture_after"},
                                               {"Tests", "tests"},
                                               {"Skip Tests", "skip_tests"},
                                               {"Todo Tests", "todo_tests"}};
#define NO_HEADING 99u

static int lists_section(const char *sections, const char *section) {
  const char *item = sections;
  while (*item) {
    size_t length = span_until(item, ",");
    if (length > 0 && length == strlen(section) && starts_with(item, section)) return 1;
    item += length + (item[length] == ',');
  }
  return 0;
}

static void put_info_entry(struct text *out, const char *sections,
                           const struct definition *definition, unsigned heading, int as_xml) {
  enum kind kind = definition->kind;
  const struct info_row *row = info_rows;
  const char *name;
  if (kind == KIND_ROW || kind == KIND_RANGE) kind = KIND_TEST;
  while (row->kind != kind) {
    if (++row == info_rows + COUNT_OF(info_rows)) return;
  }
  if (heading == NO_HEADING
          ? !lists_section(sections, row->section) && !lists_section(sections, row->wider_section)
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

static void put_info_entries(struct text *out, const struct plan *plan, unsigned heading,
                             int as_xml) {
  struct test_file *file;
  for (file = plan->catalog->files; file < plan->catalog->files + plan->catalog->file_count;
       file++) {
    unsigned test = 0, block = 0;
    read_cases(file);
    while (test < file->case_count || block < file->block_count) {
      int test_first =
          block == file->block_count ||
          (test < file->case_count && file->cases[test].order < file->blocks[block].order);
      put_info_entry(out, plan->flags->info,
                     test_first ? &file->cases[test++] : &file->blocks[block++], heading, as_xml);
    }
  }
}

void put_info(struct text *out, const struct plan *plan, const struct settings *settings) {
  int format = settings->value[CESTER__OUTPUT], as_xml = format == CESTER__AS_JUNIT;
  int all = lists_section(plan->flags->info, "all");
  unsigned heading;
  if (as_xml) {
    const struct test_file *only = plan->catalog->file_count == 1 ? plan->catalog->files : NULL;
    text_put(out, XML_DECLARATION "<testinfo");
    put_dialect_name(out, plan, "file_name", only);
    put_xml_attribute(out, "file_path", only ? only->unit->source : "");
    text_put(out, ">\n");
  } else if (all) {
    if (format == CESTER__AS_TEXT) put_version(out);
    text_char(out, '\n');
  }
  for (heading = 0; all && heading < COUNT_OF(info_headings); heading++) {
    if (!as_xml && heading >= 2) text_char(out, '\n');
    text_format(out, as_xml ? "    <%s>\n" : "%s\n", info_headings[heading][as_xml]);
    put_info_entries(out, plan, heading, as_xml);
    if (as_xml) text_format(out, "    </%s>\n", info_headings[heading][1]);
  }
  if (!all) put_info_entries(out, plan, NO_HEADING, as_xml);
  if (as_xml) text_put(out, all ? "</testinfo>\n" : "</testinfo>");
}

void put_list(struct text *out, const struct plan *plan) {
  const struct planned_file *planned;
  unsigned index;
  for (planned = plan->files; planned < plan->files + plan->files_per_pass; planned++) {
    for (index = 0; index < planned->selected_count; index++) {
      text_format(out, "%s.%s\n", planned->file->id,
                  planned->cases[planned->report_order[index]].test->name);
    }
  }
}
