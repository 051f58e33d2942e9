/* CESTER_DEFER: the calls that clean up after one case. */
#include "../base/config.h"

#include "../base/memory.h"
#include "../plan/catalog.h"
#include "../platform/lock.h"
#include "../platform/signals.h"
#include "../protocol/site.h"
#include "failures.h"
#include "worker.h"

#if defined(__GNUC__) && !defined(__TINYC__)
#define STACK_POSITION() ((size_t)__builtin_frame_address(0))
#else
#define STACK_POSITION() ((size_t)0)
#endif

struct deferred_call {
  struct deferred_call *earlier;
  cester__function function;
  void *pointer;
  const char *site;
  /* How far the case's stack reached when it was deferred, or 0 on another thread. */
  size_t stack_end;
};

static struct {
  volatile int lock;
  struct deferred_call *latest;
  /* The one that is to run now, and a fixture that runs it. */
  struct deferred_call taken;
  struct definition fixture;
} deferred_calls;

/* The runtime's copies of the pointer are wiped, since they would hide a leak. */
static int take_latest_call(void) {
  struct deferred_call *call;
  spin_lock(&deferred_calls.lock);
  if ((call = deferred_calls.latest) != NULL) deferred_calls.latest = call->earlier;
  spin_unlock(&deferred_calls.lock);
  deferred_calls.taken.pointer = NULL;
  if (!call) return 0;
  deferred_calls.taken = *call;
  *(void *volatile *)&call->pointer = NULL;
  memory_free(call);
  return 1;
}

static void make_deferred_call(void) {
  ((void (*)(void *))deferred_calls.taken.function)(deferred_calls.taken.pointer);
}

/* This runs nearer to the start of the stack than the case did. */
static NEVER_INLINED int points_into_dead_stack(const struct deferred_call *call) {
  return call->stack_end && (size_t)call->pointer > call->stack_end &&
         (size_t)call->pointer < STACK_POSITION();
}

static const struct definition *take_deferred(struct worker *worker) {
  while (take_latest_call()) {
    const struct deferred_call *call = &deferred_calls.taken;
    if (worker->progress->signal) continue;
    if (points_into_dead_stack(call)) {
      record_misuse(worker, call->site,
                    "it was given the address of a local variable, which is gone when the case "
                    "stops; make the variable static");
      continue;
    }
    deferred_calls.fixture.name = "CESTER_DEFER";
    deferred_calls.fixture.path = site_field(call->site, SITE_PATH);
    deferred_calls.fixture.line = site_line(call->site);
    deferred_calls.fixture.kind = KIND_TEARDOWN;
    deferred_calls.fixture.body = make_deferred_call;
    return &deferred_calls.fixture;
  }
  return NULL;
}

CESTER__API void cester__defer(cester__function function, const volatile void *pointer,
                               const char *site) {
  struct worker *worker = this_worker();
  struct deferred_call *call;
  if (!worker->current || !function) {
    record_misuse(worker, site,
                  function ? "it belongs in a case, or in a fixture that runs for each case"
                           : "the function is null");
    return;
  }
  call = (struct deferred_call *)memory_zeroed(1, sizeof *call);
  call->function = function;
  call->pointer = (void *)pointer;
  call->site = site;
  call->stack_end = platform_can_leave() ? STACK_POSITION() : 0;
  worker->take_deferred = take_deferred;
  spin_lock(&deferred_calls.lock);
  call->earlier = deferred_calls.latest;
  deferred_calls.latest = call;
  spin_unlock(&deferred_calls.lock);
}
