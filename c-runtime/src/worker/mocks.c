/* Keeps track of the file whose mocks are on, and counts their calls. */
#include "mocks.h"

#include "../base/atomic.h"
#include "../base/chars.h"
#include "../plan/catalog.h"
#include "failures.h"
#include "records.h"
#include "routes.h"
#include "worker.h"

/* The file whose mocks are on. Outside a job, this is the file that has `main`. */
static struct test_file *mocking_file;

void mocks_enter(struct test_file *file) {
  mocking_file = file;
  routes_enter(file);
}

/* The mocks of a source with no cases hold for every file. */
static int holds_for_suite(const struct test_file *file) {
  return file->case_count == 0 && (file->kinds & KIND_BIT(KIND_MOCK));
}

static void reset_counts(struct test_file *file) {
  unsigned index;
  for (index = 0; index < file->block_count; index++) {
    if (file->blocks[index].kind == KIND_MOCK) file->blocks[index].value = 0;
  }
}

void mocks_begin_case(struct worker *worker) {
  const struct catalog *catalog = this_catalog();
  unsigned index;
  if (!(catalog->kinds & KIND_BIT(KIND_MOCK))) return;
  reset_counts(worker->file);
  for (index = 0; index < catalog->file_count; index++) {
    if (holds_for_suite(&catalog->files[index])) reset_counts(&catalog->files[index]);
  }
  routes_switch(worker->file, NULL, 1);
}

/* A signature is the name, perhaps followed by its parameters. This avoids the C library, because
 * without the link step a call to it could reach the very mock that is being counted. */
static int same_function(const char *a, const char *b) {
  for (; *a && *a != '(' && *a != ' '; a++, b++) {
    if (*a != *b) return 0;
  }
  return !*b || *b == '(' || *b == ' ';
}

static struct definition *mock_in(const struct test_file *file, const char *signature) {
  unsigned index;
  for (index = 0; index < file->block_count; index++) {
    struct definition *block = &file->blocks[index];
    if (block->kind == KIND_MOCK && same_function(block->name, signature)) return block;
  }
  return NULL;
}

static struct definition *find_mock(const char *signature) {
  const struct catalog *catalog;
  struct definition *mock;
  unsigned index;
  if (!mocking_file) return NULL;
  catalog = this_catalog();
  mock = mock_in(mocking_file, signature);
  for (index = 0; !mock && index < catalog->file_count; index++) {
    if (holds_for_suite(&catalog->files[index])) mock = mock_in(&catalog->files[index], signature);
  }
  return mock;
}

static struct definition *must_find_mock(const char *name, const char *site) {
  struct definition *mock = find_mock(name);
  if (!mock) record_misuse(this_worker(), site, "this file has no mock of `%s`", name);
  return mock;
}

CESTER__API void cester__mock_called(const char *signature) {
  struct definition *mock = find_mock(signature);
  if (mock) ATOMIC_ADD(&mock->value, 1);
}

/* A function of a faked header may have a route and no record. Any call of it ends its case. */
static int is_routed(const char *name) {
  return mocking_file && routes_have_mock(mocking_file, name);
}

CESTER__API unsigned cester__mock_calls(const char *name, const char *site) {
  const struct definition *mock = is_routed(name) ? find_mock(name) : must_find_mock(name, site);
  return mock ? (unsigned)mock->value : 0;
}

CESTER__API void cester__mock_switch(const char *name, int on, const char *site) {
  if (is_routed(name)) {
    routes_switch(mocking_file, name, on);
  } else if (must_find_mock(name, site)) {
    record_misuse(this_worker(), site,
                  "switching a mock needs the link step of cester_test or `cester run`");
  }
}
