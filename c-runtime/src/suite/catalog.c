/* Turns the records that the header left into files of cases. */

#ifdef CESTER__RECORD_SECTION
/* Makes sure that the section exists in a binary with no cases. */
CESTER__KEEP(no_record) = {NULL, NULL, NULL, NULL};
CESTER__EXTERN const struct cester__record __start_cester_records[];
CESTER__EXTERN const struct cester__record __stop_cester_records[];
#define FIRST_RECORD __start_cester_records
#define LAST_RECORD __stop_cester_records
#else
static struct text added_records;
#define FIRST_RECORD ((const struct cester__record *)added_records.data)
#define LAST_RECORD (FIRST_RECORD + added_records.size / sizeof(struct cester__record))

CESTER__API void cester__add_record(const struct cester__record *record) {
  text_add(&added_records, (const char *)record, sizeof *record);
  /* An earlier constructor may have loaded the catalog with only some of the records. */
  memset(&catalog, 0, sizeof catalog);
}
#endif

/* Kept, so that a fresh fork need not load the page that holds the link step's code. */
static const struct cester__suite *this_suite(void) {
  static const struct cester__suite *kept;
  if (!kept) kept = cester__suite();
  return kept;
}

static enum kind kind_named(const char *name) {
  static const char *const names[] = {"test",        "skip",       "todo",      "row",
                                      "range",       "table",      "options",   "before_all",
                                      "before_each", "after_each", "after_all", "comment",
                                      "reporter",    "mock",       "shares",    "independent"};
  int kind = 0;
  while (kind < KIND_COUNT && !equal(names[kind], name)) kind++;
  return (enum kind)kind;
}

static unsigned read_digits(const char **field) {
  unsigned number = 0;
  for (; **field; ++*field) number = number * 10 + (unsigned)(**field - '0');
  ++*field;
  return number;
}

static void read_record(const struct cester__record *record, struct definition *definition) {
  const char *field = record->mark + strlen("\1cester\37");
  memset(definition, 0, sizeof *definition);
  definition->kind = kind_named(field);
  field = next_field(next_field(field));
  definition->line = read_digits(&field);
  definition->order = read_digits(&field);
  definition->path = field;
  definition->text = next_field(field);
  definition->name = record->name;
  definition->body = record->body;
}

/* A bound is an integer literal, perhaps signed and in parentheses. */
static int read_bound(const char *text, long *bound) {
  char *end;
  int negative = 0;
  for (; *text && strchr("( +-", *text); text++) negative ^= *text == '-';
  *bound = strtol(text, &end, 0);
  if (negative) *bound = -*bound;
  return end != text && !end[strspn(end, "uUlL) ")];
}

static void add_range(struct text *cases, const struct definition *range) {
  struct definition one = *range;
  long value, last;
  if (!read_bound(range->text, &value) || !read_bound(next_field(range->text), &last) ||
      last < value) {
    stray_error("%s:%u: the range `%s` needs two integer literals, the lower one first",
                range->path, range->line, range->name);
    return;
  }
  one.text = next_field(next_field(range->text));
  for (;; value++) {
    struct text name = {NULL, 0, 0};
    text_format(&name, "%s.%d", range->name, (int)value);
    one.name = name.data;
    one.value = (int)value;
    text_add(cases, (const char *)&one, sizeof one);
    if (value == last) break;
  }
}

static int by_order(const void *a, const void *b) {
  const struct definition *left = (const struct definition *)a,
                          *right = (const struct definition *)b;
  if (left->order != right->order) return left->order < right->order ? -1 : 1;
  return left->value < right->value ? -1 : left->value > right->value;
}

static struct definition *in_source_order(struct text *list, unsigned *count) {
  struct definition *all = (struct definition *)list->data;
  unsigned index = 1;
  *count = (unsigned)(list->size / sizeof *all);
  while (index < *count && by_order(&all[index - 1], &all[index]) < 0) index++;
  if (index < *count) qsort(all, *count, sizeof *all, by_order);
  return all;
}

static const char *id_of(const char *source) {
  const struct cester__file_id *known = this_suite()->ids;
  const char *base = base_name(source), *dot = strrchr(base, '.');
  for (; known && known->source; known++) {
    if (equal(known->source, source)) return known->id;
  }
  return must_copy(base, dot ? (size_t)(dot - base) : strlen(base));
}

/* The records of one unit stand together, since each object's are linked or added in one piece. */
static const struct cester__record *read_file(const struct cester__record *record,
                                              struct test_file *file) {
  struct text cases = {NULL, 0, 0}, blocks = {NULL, 0, 0};
  const char *source = "";
  memset(file, 0, sizeof *file);
  file->unit = record->unit;
  for (; record < LAST_RECORD && record->unit == file->unit; record++) {
    struct definition definition;
    read_record(record, &definition);
    source = definition.path;
    file->kinds |= KIND_BIT(definition.kind);
    if (definition.kind == KIND_RANGE) {
      add_range(&cases, &definition);
    } else {
      text_add(definition.kind <= KIND_ROW ? &cases : &blocks, (const char *)&definition,
               sizeof definition);
    }
  }
  file->cases = in_source_order(&cases, &file->case_count);
  file->blocks = in_source_order(&blocks, &file->block_count);
  file->id = id_of(*file->unit->source ? file->unit->source : source);
  return record;
}

static int by_id(const void *a, const void *b) {
  return strcmp(((const struct test_file *)a)->id, ((const struct test_file *)b)->id);
}

static void catalog_load(void) {
  struct text files = {NULL, 0, 0};
  const struct cester__record *record = FIRST_RECORD;
  if (catalog.loaded) return;
  catalog.loaded = 1;
  while (record < LAST_RECORD) {
    struct test_file file;
    if (!record->unit) {
      record++;
      continue;
    }
    record = read_file(record, &file);
    text_add(&files, (const char *)&file, sizeof file);
    catalog.file_count++;
    catalog.kinds |= file.kinds;
  }
  catalog.files = (struct test_file *)files.data;
  /* By id, so that the order of a run does not depend on the linker or the build system. */
  if (catalog.files) qsort(catalog.files, catalog.file_count, sizeof *catalog.files, by_id);
}

static struct test_file *catalog_file(const struct cester__unit *unit) {
  unsigned index;
  catalog_load();
  for (index = 0; index < catalog.file_count; index++) {
    if (catalog.files[index].unit == unit) return &catalog.files[index];
  }
  return NULL;
}

static int all_built_with(enum cester__switch which) {
  unsigned index;
  for (index = 0; index < catalog.file_count; index++) {
    if (!(catalog.files[index].unit->switches & (unsigned)which)) return 0;
  }
  return catalog.file_count > 0;
}

static int any_file_has(enum kind kind) { return (catalog.kinds & KIND_BIT(kind)) != 0; }

static int by_name(const void *a, const void *b) {
  return strcmp((*(struct definition *const *)a)->name, (*(struct definition *const *)b)->name);
}

static unsigned cases_named(struct test_file *file, const char *name, struct definition ***found) {
  size_t length = strlen(name);
  unsigned low = 0, high = file->case_count, index;
  if (!file->by_name) {
    file->by_name = (struct definition **)must_zero(file->case_count, sizeof *file->by_name);
    for (index = 0; index < file->case_count; index++) file->by_name[index] = &file->cases[index];
    qsort(file->by_name, file->case_count, sizeof *file->by_name, by_name);
  }
  while (low < high) {
    unsigned middle = low + (high - low) / 2;
    if (strcmp(file->by_name[middle]->name, name) < 0) {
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

static unsigned active_kinds(const struct test_file *file) {
  unsigned kinds = file->kinds;
  if (file->manual) kinds &= file->registered_kinds | ~FIXTURE_KINDS;
  if (flags.single_output) {
    kinds &= ~(KIND_BIT(KIND_OPTIONS) | KIND_BIT(KIND_COMMENT) | KIND_BIT(KIND_BEFORE_ALL) |
               KIND_BIT(KIND_AFTER_ALL));
  }
  return kinds;
}

static unsigned count_all_cases(void) {
  unsigned index, total = 0;
  catalog_load();
  for (index = 0; index < catalog.file_count; index++) {
    const struct test_file *file = &catalog.files[index];
    total += file->manual ? file->registered_count : file->case_count;
  }
  return total;
}
