/* Turns the records that the header's macros left into files of cases. */
#include "catalog.h"

#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/sort.h"
#include "../base/text.h"
#include "../protocol/ending.h"
#include "../protocol/settings.h"

#include <string.h>

OFTEN_CALLED enum kind kind_named(const char *name) {
  static const char *const names[] = {
      "test",       "skip",        "todo",       "row",         "range",  "table",    "options",
      "before_all", "before_each", "after_each", "after_all",   "setup",  "teardown", "comment",
      "reporter",   "mock",        "shares",     "exit_checks", "example"};
  int kind = 0;
  while (kind < KIND_COUNT && !equal(names[kind], name)) kind++;
  return (enum kind)kind;
}

enum kind kind_of_phase(enum phase phase) {
  static const enum kind kinds[] = {KIND_COUNT,     KIND_OPTIONS, KIND_BEFORE_ALL, KIND_BEFORE_EACH,
                                    KIND_SETUP,     KIND_TEST,    KIND_TEARDOWN,   KIND_AFTER_EACH,
                                    KIND_AFTER_ALL, KIND_COUNT};
  return kinds[phase];
}

OFTEN_CALLED static void read_record(const struct cester__record *record,
                                     struct definition *definition) {
  const char *field = record->mark + strlen("\1cester\37");
  memset(definition, 0, sizeof *definition);
  definition->kind = kind_named(field);
  field = next_field(field);
  definition->name = record->case_name ? record->case_name : field;
  field = next_field(field);
  definition->line = field_number(field);
  field = next_field(field);
  definition->order = field_number(field);
  field = next_field(field);
  definition->path = field;
  definition->text = next_field(field);
  definition->body = record->body;
}

/* The header writes a bound as a sign, "0x" and eight hexadecimal digits, and has checked its
 * range. */
static long read_bound(const char *text) {
  unsigned long size;
  read_number(text + strlen("+0x"), 16, 0xFFFFFFFFul, &size);
  return *text == '-' && size > 0 ? -(long)(size - 1) - 1 : (long)size;
}

static unsigned range_size(const struct definition *range) {
  return (unsigned)(read_bound(next_field(range->text)) - read_bound(range->text) + 1);
}

/* Puts a case for each value in place of the range's own definition, and returns how many. */
static unsigned spread_range(struct definition *cases) {
  struct definition range = *cases;
  unsigned count = range_size(&range), index;
  range.value = (int)read_bound(range.text);
  range.text = next_field(next_field(range.text));
  for (index = 0; index < count; index++) {
    struct text name = EMPTY_TEXT;
    cases[index] = range;
    cases[index].value += (int)index;
    text_format(&name, "%s.%d", range.name, cases[index].value);
    cases[index].name = name.data;
  }
  return count;
}

static int by_order(const void *a, const void *b) {
  const struct definition *left = (const struct definition *)a,
                          *right = (const struct definition *)b;
  if (left->order != right->order) return left->order < right->order ? -1 : 1;
  return left->value < right->value ? -1 : left->value > right->value;
}

OFTEN_CALLED void read_cases(struct test_file *file) {
  const struct cester__record *record;
  unsigned count = 0;
  if (file->cases) return;
  file->cases = (struct definition *)memory_zeroed(file->case_count, sizeof *file->cases);
  for (record = file->records; count < file->case_count; record++) {
    struct definition *next = &file->cases[count];
    read_record(record, next);
    count += next->kind == KIND_RANGE ? spread_range(next) : record->case_name != NULL;
  }
  sort_items(file->cases, count, sizeof *file->cases, by_order);
}

const char *file_id_of(const struct cester__suite *suite, const char *source) {
  const struct cester__file_id *known = HAS_LINK_STEP ? suite->ids : NULL;
  const char *base = base_name(source), *dot = find_last(base, '.');
  for (; known && known->source; known++) {
    if (equal(known->source, source)) return known->id;
  }
  return memory_copy(base, dot ? (size_t)(dot - base) : strlen(base));
}

/* The records of one file are adjacent, because each object is linked or added in one piece. */
static const struct cester__record *read_file(struct catalog *catalog,
                                              const struct cester__record *record,
                                              const struct cester__record *end,
                                              struct test_file *file) {
  struct text blocks = EMPTY_TEXT;
  struct definition block;
  memset(file, 0, sizeof *file);
  file->unit = record->unit;
  file->records = record;
  for (; record < end && record->unit == file->unit; record++) {
    if (record->case_name) {
      file->case_count++;
      continue;
    }
    read_record(record, &block);
    file->kinds |= KIND_BIT(block.kind);
    if (IS_FULL_BUILD && block.kind == KIND_COUNT) {
      text_format(&catalog->errors,
                  "%s:%u: the header that compiled this is newer than the runtime; rebuild both "
                  "from one release",
                  block.path, block.line);
      text_char(&catalog->errors, '\0');
    } else if (block.kind == KIND_RANGE) {
      file->case_count += range_size(&block);
    } else {
      text_add(&blocks, (const char *)&block, sizeof block);
      file->block_count++;
    }
  }
  file->blocks = (struct definition *)blocks.data;
  sort_items(file->blocks, file->block_count, sizeof block, by_order);
  /* If the compiler could not name the source, the path of the last record stands in for it. */
  block.path = file->unit->source;
  if (!*block.path) read_record(record - 1, &block);
  file->id = file_id_of(catalog->suite, block.path);
  return record;
}

/* An example with a mistyped name would never run. */
static void check_examples(struct catalog *catalog, struct test_file *file) {
  const struct definition *block;
  struct definition **found;
  for (block = file->blocks; block < file->blocks + file->block_count; block++) {
    if (block->kind != KIND_EXAMPLE ||
        (cases_named(file, block->name, &found) == 1 && form_of(file, *found) == FORM_PROPERTY))
      continue;
    text_format(&catalog->errors,
                "%s:%u: this CESTER_EXAMPLE names `%s`, which is no CESTER_PROPERTY of its file",
                block->path, block->line, block->name);
    text_char(&catalog->errors, '\0');
  }
}

static int by_id(const void *a, const void *b) {
  return compare_strings(((const struct test_file *)a)->id, ((const struct test_file *)b)->id);
}

void catalog_load(struct catalog *catalog, const struct cester__suite *suite,
                  const struct cester__record *first, const struct cester__record *end) {
  struct text files = EMPTY_TEXT;
  const struct cester__record *record = first;
  catalog->suite = suite;
  while (record < end) {
    struct test_file file;
    if (!record->unit) {
      record++;
      continue;
    }
    record = read_file(catalog, record, end, &file);
    if (PLATFORM_FORKS && (file.kinds & KIND_BIT(KIND_EXAMPLE))) check_examples(catalog, &file);
    text_add(&files, (const char *)&file, sizeof file);
    catalog->file_count++;
    catalog->kinds |= file.kinds;
  }
  catalog->files = (struct test_file *)files.data;
  sort_items(catalog->files, catalog->file_count, sizeof *catalog->files, by_id);
}

struct test_file *catalog_file(const struct catalog *catalog, const struct cester__unit *unit) {
  unsigned index;
  for (index = 0; index < catalog->file_count; index++) {
    if (catalog->files[index].unit == unit) return &catalog->files[index];
  }
  return NULL;
}

unsigned count_all_cases(const struct catalog *catalog) {
  unsigned index, total = 0;
  for (index = 0; index < catalog->file_count; index++) {
    const struct test_file *file = &catalog->files[index];
    total += file->manual ? file->registered_count : file->case_count;
  }
  return total;
}

int checks_cases_of(const struct test_file *checker, const struct test_file *file) {
  return file && (checker == file || checker->case_count == 0);
}

unsigned common_switches(const struct catalog *catalog) {
  unsigned index, switches = catalog->file_count > 0 ? ~0u : 0;
  for (index = 0; index < catalog->file_count; index++)
    switches &= catalog->files[index].unit->switches;
  return switches;
}

static int by_name(const void *a, const void *b) {
  return compare_strings((*(struct definition *const *)a)->name,
                         (*(struct definition *const *)b)->name);
}

unsigned cases_named(struct test_file *file, const char *name, struct definition ***found) {
  size_t length = strlen(name);
  unsigned low = 0, high = file->case_count, index;
  if (!file->by_name) {
    read_cases(file);
    file->by_name = (struct definition **)memory_zeroed(file->case_count, sizeof *file->by_name);
    for (index = 0; index < file->case_count; index++) file->by_name[index] = &file->cases[index];
    sort_items(file->by_name, file->case_count, sizeof *file->by_name, by_name);
  }
  while (low < high) {
    unsigned middle = low + (high - low) / 2;
    if (compare_strings(file->by_name[middle]->name, name) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  for (; high < file->case_count; high++) {
    const char *other = file->by_name[high]->name;
    if (strncmp(other, name, length) != 0 || (other[length] && other[length] != '.')) break;
  }
  *found = file->by_name + low;
  return high - low;
}

enum form form_of(const struct test_file *file, const struct definition *test) {
  size_t length = span_until(test->name, ".");
  const struct definition *block;
  /* A row's own text holds its values, and its table has the form. */
  for (block = file->blocks; test->kind == KIND_ROW && block < file->blocks + file->block_count;
       block++) {
    if (block->kind == KIND_TABLE && has_word(block->name, test->name, length)) test = block;
  }
  if (*test->text != '{') return FORM_LIBCESTER;
  return test->text[1] == 's' ? FORM_SWEEP : test->text[1] == 'p' ? FORM_PROPERTY : FORM_BRACES;
}

OFTEN_CALLED const struct case_options *options_of(const struct definition *test) {
  static const struct case_options none = {
      CESTER__EXPECTS_RESULT, RESULT_SUCCESS, 0, 0, 0, 0, 0, NULL};
  return test->options ? test->options : &none;
}

unsigned set_case_option(struct test_file *file, const char *name, const struct case_option *option,
                         const char *reason) {
  struct definition **found;
  unsigned count = cases_named(file, name, &found), index;
  for (index = 0; index < count; index++) {
    struct definition *test = found[index];
    if (!test->options)
      test->options = (struct case_options *)memory_zeroed(1, sizeof *test->options);
    apply_case_option(test->options, option, reason);
  }
  return count;
}
