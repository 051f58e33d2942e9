/* Shows the verdict with no console: the first LED for a pass, and the second for a failure. */
#include <exotic/cester.h>

#include "board.h"

static void show(const cester_event *event) {
  board_is_testing = event->kind != CESTER_EVENT_RUN_END;
  if (!board_is_testing) BOARD_LEDS = event->verdict == CESTER_VERDICT_PASS ? 1 : 2;
}

CESTER_REPORTER(event, show(event);)
