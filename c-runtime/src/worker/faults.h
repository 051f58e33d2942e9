/* Makes an allocation or a call fail on purpose, for CESTER_FAIL_ALLOCATION and for sweeps. */
#ifndef CESTER__WORKER_FAULTS_H
#define CESTER__WORKER_FAULTS_H

#include "../base/config.h"
#include "worker.h"

/* Counts an allocation. If it is to fail, this sets `errno` and returns 1. */
INTERNAL int must_fail_allocation(struct worker *worker, const void *caller);
/* Sets the worker's `reach_fault`, which may be null. */
INTERNAL void set_fault_counter(struct worker *worker, int (*reach)(const char *, const void *));
/* Counts a call of a fake that `cester_fault` names. Returns whether it is to fail. */
INTERNAL int cester__reach_fault(const char *what);
INTERNAL int cester__in_sweep(void);

#endif
