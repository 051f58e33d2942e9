/* Points the link step's slots at the running file's mocks, and counts the calls. */

static struct test_file *mocking_file;

#define EACH_ROUTE(route) for (route = this_suite()->routes; route && route->source; route++)

static int is_route_of(const struct cester__route *route, const struct test_file *file) {
  return file && equal(route->source, file->unit->source);
}

static void mocks_enter(struct test_file *file) {
  const struct cester__route *route;
  mocking_file = file;
  EACH_ROUTE(route) {
    if (*route->slot != route->real) *route->slot = route->real;
  }
  EACH_ROUTE(route) {
    if (is_route_of(route, file)) *route->slot = route->mock ? route->mock : route->own;
  }
}

static void mocks_begin_case(void) {
  const struct cester__route *route;
  unsigned index;
  if (!(live.file->kinds & KIND_BIT(KIND_MOCK))) return;
  for (index = 0; index < live.file->block_count; index++) live.file->blocks[index].value = 0;
  EACH_ROUTE(route) {
    if (route->mock && is_route_of(route, live.file)) *route->slot = route->mock;
  }
}

/* A signature is the name, perhaps followed by its parameters. The C library is not called, since
 * without the link step that could be the very mock which is being counted. */
static int same_function(const char *a, const char *b) {
  for (; *a && *a != '(' && *a != ' '; a++, b++) {
    if (*a != *b) return 0;
  }
  return !*b || *b == '(' || *b == ' ';
}

static struct definition *find_mock(const char *signature) {
  unsigned index;
  for (index = 0; mocking_file && index < mocking_file->block_count; index++) {
    struct definition *block = &mocking_file->blocks[index];
    if (block->kind == KIND_MOCK && same_function(block->name, signature)) return block;
  }
  return NULL;
}

static struct definition *must_find_mock(const char *name, const char *site) {
  struct definition *mock = find_mock(name);
  if (!mock) misuse(site, "this file has no mock of `%s`", name);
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
    *route->slot = on ? route->mock : route->own ? route->own : route->real;
    found = 1;
  }
  if (!found) misuse(site, "switching a mock needs the link step of cester_test or `cester run`");
}

/* What a slot holds when its function exists only as some file's mock. */
CESTER__API void cester__no_real(void) {
  struct text site = {NULL, 0, 0};
  text_current_site(&site);
  misuse(site.data,
         "a function was called that has no real definition, and no mock that is on in "
         "this file; mock it here, or link its source");
  text_free(&site);
  live.left = 1;
  if (platform_can_leave()) platform_leave();
  abort();
}
