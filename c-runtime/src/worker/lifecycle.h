/* Runs one fixture or one case. */
#ifndef CESTER__WORKER_LIFECYCLE_H
#define CESTER__WORKER_LIFECYCLE_H

#include "../base/config.h"
#include "../plan/planned.h"
#include "../protocol/ending.h"
#include "worker.h"

/* Runs the file's blocks of one phase. Returns the signal that cut them short, or 0. */
INTERNAL int run_phase(struct worker *worker, enum phase phase);
/* Runs a case with its fixtures, and checks what it left. `number` is the index that the EACH
 * fixtures are given, and `flags` are `enum case_flag` bits. Returns 0 if this process cannot run
 * another. */
INTERNAL int run_case(struct worker *worker, const struct planned_case *planned, unsigned number,
                      unsigned flags);
/* The same, but a sweep or a property runs as an ordinary case would. */
INTERNAL int run_case_once(struct worker *worker, const struct planned_case *planned,
                           unsigned number, unsigned flags);
/* End what a part of the file still holds. With `report`, holding it is a fault. */
INTERNAL void end_captures(struct worker *worker, enum phase owner, int report);
INTERNAL void check_leaks(struct worker *worker, enum phase owner, int report);
/* Forgets the line counts that this process inherited, which its parent will write. */
INTERNAL void reset_coverage(const struct worker *worker);
/* Writes the line counts, and exits without running exit handlers. */
INTERNAL void end_process(int status);
#endif
