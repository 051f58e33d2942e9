// A test file with sweeps, properties and a fault of the heap, for each front end to give targets to.

export const SEARCHES = `#include <exotic/cester.h>
#include <stdlib.h>
CESTER_SWEEP(sound) { free(malloc(8)); cester_assert_true(1); }
CESTER_SWEEP(unchecked) { char *text = malloc(8); cester_assert_not_null(text); free(text); }
CESTER_PROPERTY(holds) { cester_assert_true(cester_draw_int(0, 9) < 10); }
CESTER_PROPERTY(breaks) { cester_assert_true(cester_draw_int(0, 9) < 5); }
CESTER_CASE(overruns) {
  volatile size_t size = 8;
  char *text = malloc(size);
  text[size] = 0;
  cester_assert_not_null(text);
  free(text);
}
`;

export function searchVerdicts(prefix) {
  const verdicts = {
    sound: "pass",
    unchecked: "fail",
    holds: "pass",
    breaks: "fail",
    overruns: "fail",
  };
  return Object.fromEntries(Object.entries(verdicts).map(([name, one]) => [prefix + name, one]));
}
