/* Points the link step's slots at the functions that a test file would have if it were alone. */
#include "routes.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "failures.h"
#include "records.h"
#include "worker.h"

#define EACH_ROUTE(route) \
  for (route = HAS_LINK_STEP ? this_suite()->routes : NULL; route && route->source; route++)

static int is_route_of(const struct cester__route *route, const char *source) {
  return !*route->source || equal(route->source, source);
}

static void reset_slots(void) {
  const struct cester__route *route;
  EACH_ROUTE(route) {
    /* Writing the same value would still make a forked process copy the page. */
    if (*route->slot != route->initial) *route->slot = route->initial;
  }
}

static void run_constructors(const char *source) {
  const struct cester__file_id *file = HAS_LINK_STEP ? this_suite()->ids : NULL;
  const struct cester__route *route;
  for (; file && file->source; file++) {
    if (!file->start || !equal(file->source, source)) continue;
    EACH_ROUTE(route) {
      if (is_route_of(route, source)) *route->slot = route->early;
    }
    file->start();
  }
}

CESTER__API void cester__start_early(const char *source) {
  run_constructors(source);
  reset_slots();
}

void routes_enter(const struct test_file *file) {
  const struct cester__route *route;
  reset_slots();
  if (!file) return;
  run_constructors(file->unit->source);
  EACH_ROUTE(route) {
    if (is_route_of(route, file->unit->source))
      *route->slot = route->mock ? route->mock : route->real;
  }
}

static int leads_to_mock(const struct cester__route *route, const struct test_file *file,
                         const char *name) {
  return route->mock && (!name || equal(route->name, name)) &&
         is_route_of(route, file->unit->source);
}

int routes_have_mock(const struct test_file *file, const char *name) {
  const struct cester__route *route;
  EACH_ROUTE(route) {
    if (leads_to_mock(route, file, name)) return 1;
  }
  return 0;
}

void routes_switch(const struct test_file *file, const char *name, int on) {
  const struct cester__route *route;
  EACH_ROUTE(route) {
    if (leads_to_mock(route, file, name)) *route->slot = on ? route->mock : route->real;
  }
}

CESTER__API void cester__no_real(const char *name) {
  struct worker *worker = this_worker();
  struct text site = EMPTY_TEXT;
  text_current_site(worker, &site);
  record_misuse(
      worker, site.data,
      "`%s` was called, but it has no real definition; link its source, or fake it in this file",
      name);
  text_free(&site);
  abandon_case(worker);
}
