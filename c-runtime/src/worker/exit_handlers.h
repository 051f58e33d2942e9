/* Runs the exit handlers that a case or a file registered, so that what they do counts. Those that
 * were registered before the run are left to the supervisor, because they would otherwise undo,
 * once for each case, what a constructor did once for all. */
#ifndef CESTER__WORKER_EXIT_HANDLERS_H
#define CESTER__WORKER_EXIT_HANDLERS_H

#include "../base/config.h"
#include "../report/notes.h"
#include "worker.h"

/* Whose handlers a process runs when it ends. */
enum exit_scope {
  /* Those that were registered since `begin_exit_handlers`. */
  OWN_HANDLERS,
  /* The same, or all handlers and destructors if they hold assertions about this file's cases. */
  HANDLERS_OF_FILE
};

/* Call this in a worker or its fork, before the code whose handlers it is to run. */
INTERNAL void begin_exit_handlers(void);
/* Ends the process. It runs no handler after a crash or a skip. */
INTERNAL void end_after_exit_handlers(struct worker *worker, enum exit_scope scope, int status);
/* Prints the errors that were recorded after the report ended, and returns whether there were any.
 */
INTERNAL int print_late_errors(struct notes *notes);

#endif
