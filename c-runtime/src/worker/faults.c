/* Makes an allocation or a call fail on purpose. */
#include "faults.h"

#include "../heap/allocator.h"
#include "../plan/catalog.h"
#include "../platform/errors.h"
#include "failures.h"
#include "worker.h"

OFTEN_CALLED int must_fail_allocation(struct worker *worker, const void *caller) {
  int fails = worker->reach_fault && worker->reach_fault(NULL, caller);
  if (worker->allocations_to_failure > 0) {
    long left = worker->allocations_to_failure;
    worker->allocations_to_failure = left - 1;
    fails |= left == 1;
  }
  if (fails) platform_set_out_of_memory();
  return fails;
}

#if PLATFORM_CHECKS_HEAP
static int must_fail_call(const struct call *call) {
  return must_fail_allocation(this_worker(), call->returns_to);
}

static void watch_allocations(const struct worker *worker) {
  int is_needed = worker->reach_fault || worker->allocations_to_failure > 0;
  if (!sees_all_allocations()) return;
  allocator_policy()->must_fail = is_needed ? must_fail_call : NULL;
  route_allocator();
}
#else
#define watch_allocations(worker) ((void)0)
#endif

void set_fault_counter(struct worker *worker, int (*reach)(const char *, const void *)) {
  worker->reach_fault = reach;
  watch_allocations(worker);
}

static void end_failing_allocation(struct worker *worker, int report) {
  long left = worker->allocations_to_failure;
  if (!worker->failure_site) return;
  worker->allocations_to_failure = 0;
  watch_allocations(worker);
  if (report && left > 0) {
    record_misuse(worker, worker->failure_site,
                  "no allocation failed, because the case made %u too few after this line",
                  (unsigned)left);
  }
  worker->failure_site = NULL;
}

CESTER__API void cester__fail_allocation(long nth, const char *site) {
  struct worker *worker = this_worker();
  if (worker->file && (worker->file->unit->switches & CESTER__WITHOUT_MEMTEST)) {
    record_misuse(worker, site,
                  "no allocation is tracked under CESTER_NO_MEM_TEST; remove that switch");
  } else if (nth < 1 || !worker->current) {
    record_misuse(worker, site, "it counts from 1, and works in a case or an EACH fixture");
  } else {
    end_failing_allocation(worker, 1);
    worker->allocations_to_failure = nth;
    worker->failure_site = site;
    worker->end_failing = end_failing_allocation;
    watch_allocations(worker);
  }
}

NEVER_INLINED int cester__reach_fault(const char *what) {
  const struct worker *worker = this_worker();
  return worker->reach_fault && worker->reach_fault(what, RETURN_ADDRESS());
}

int cester__in_sweep(void) {
  const struct worker *worker = this_worker();
  return worker->current && form_of(worker->file, worker->current->test) == FORM_SWEEP;
}
