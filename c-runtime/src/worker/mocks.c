/* Points the link step's slots at the running file's mocks, and counts the calls. */
#include "mocks.h"

#include "../base/atomic.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "failures.h"
#include "records.h"
#include "worker.h"

/* The file whose mocks are on. Outside a job, this is the file that has `main`. */
static struct test_file *mocking_file;

#define EACH_ROUTE(route) \
  for (route = HAS_LINK_STEP ? this_suite()->routes : NULL; route && route->source; route++)

static int is_route_of(const struct cester__route *route, const struct test_file *file) {
  return file && equal(route->source, file->unit->source);
}

void mocks_enter(struct test_file *file) {
  const struct cester__route *route;
  mocking_file = file;
  EACH_ROUTE(route) {
    /* Writing the same value would still make a forked process copy the page. */
    if (*route->slot != route->initial) *route->slot = route->initial;
  }
  EACH_ROUTE(route) {
    if (is_route_of(route, file)) *route->slot = route->mock ? route->mock : route->real;
  }
}

/* Mocks stay off, because there is no case yet for their calls to belong to. */
CESTER__API void cester__begin_constructors(const char *source) {
  const struct cester__route *route;
  EACH_ROUTE(route) {
    int is_replaced = route->real != cester__no_real && route->mock != route->initial;
    if (is_replaced && equal(route->source, source)) *route->slot = route->real;
  }
}

CESTER__API void cester__end_constructors(void) { mocks_enter(mocking_file); }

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
  const struct cester__route *route;
  const struct catalog *catalog = this_catalog();
  unsigned index;
  if (!(catalog->kinds & KIND_BIT(KIND_MOCK))) return;
  reset_counts(worker->file);
  for (index = 0; index < catalog->file_count; index++) {
    if (holds_for_suite(&catalog->files[index])) reset_counts(&catalog->files[index]);
  }
  EACH_ROUTE(route) {
    if (route->mock && is_route_of(route, worker->file)) *route->slot = route->mock;
  }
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

CESTER__API unsigned cester__mock_calls(const char *name, const char *site) {
  const struct definition *mock = must_find_mock(name, site);
  return mock ? (unsigned)mock->value : 0;
}

CESTER__API void cester__mock_switch(const char *name, int on, const char *site) {
  const struct cester__route *route;
  int found = 0;
  if (!must_find_mock(name, site)) return;
  EACH_ROUTE(route) {
    if (!equal(route->name, name) || !is_route_of(route, mocking_file)) continue;
    *route->slot = on ? route->mock : route->real;
    found = 1;
  }
  if (!found)
    record_misuse(this_worker(), site,
                  "switching a mock needs the link step of cester_test or `cester run`");
}

/* A slot holds this when its function exists only as some file's mock. */
CESTER__API void cester__no_real(void) {
  struct worker *worker = this_worker();
  struct text site = EMPTY_TEXT;
  text_current_site(worker, &site);
  record_misuse(worker, site.data,
                "a function was called that has no real definition, and no mock that is on in "
                "this file; mock it here, or link its source");
  text_free(&site);
  abandon_case(worker);
}
