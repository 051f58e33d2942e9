/* One case, from its BEFORE_EACH to its leak check. */
#include "lifecycle.h"

#include "../base/atomic.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/planned.h"
#include "../plan/sharing.h"
#include "../platform/console.h"
#include "../platform/fork.h"
#include "../platform/lock.h"
#include "../platform/sanitizers.h"
#include "../platform/signals.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/settings.h"
#include "../protocol/site.h"
#include "catch.h"
#include "control.h"
#include "failures.h"
#include "heap_checks.h"
#include "leaks.h"
#include "mocks.h"
#include "records.h"
#include "worker.h"

#include <stdlib.h>
#include <string.h>

typedef void (*instance_body)(TestInstance *);
typedef void (*range_body)(TestInstance *, int);
typedef void (*each_body)(TestInstance *, char *, unsigned);

/* Every call of a case or fixture is made here, so that a stack can be cut where the user's frames
 * end. */
NEVER_INLINED static void call_definition(struct worker *worker,
                                          const struct definition *definition) {
  const struct definition *outer = worker->running;
  const void *outer_frame = worker->progress->entry_frame;
  enum kind kind = definition->kind;
  worker->running = definition;
  worker->progress->entry_frame = RETURN_ADDRESS();
  if (!outer) note_user_stack(__builtin_frame_address(0));
  if (kind == KIND_RANGE) {
    ((range_body)definition->body)(&worker->instance, definition->value);
  } else if (kind == KIND_BEFORE_EACH || kind == KIND_AFTER_EACH) {
    /* The name is the test file's own literal, because suites compare it by address. */
    const char *name = worker->current ? worker->current->test->name : "";
    ((each_body)definition->body)(&worker->instance, (char *)name, worker->case_number);
  } else if (kind == KIND_OPTIONS || kind == KIND_SETUP || kind == KIND_TEARDOWN) {
    definition->body();
  } else {
    ((instance_body)definition->body)(&worker->instance);
  }
  /* A case may call a fixture, and then goes on. */
  if (outer) worker->progress->entry_frame = outer_frame;
  worker->running = outer;
}

static void call_blocks(struct worker *worker, enum phase phase) {
  enum kind kind = kind_of_phase(phase);
  enum phase owner = worker->owner;
  unsigned count = worker->file->block_count, index;
  worker->owner = phase;
  worker->running_kinds |= KIND_BIT(kind);
  for (index = 0; index < count; index++) {
    /* Teardowns run last to first, so that each undoes the setup that it was written beside. */
    const struct definition *block =
        &worker->file->blocks[kind == KIND_TEARDOWN ? count - 1 - index : index];
    if (block->kind == kind) call_definition(worker, block);
  }
  worker->running_kinds &= ~KIND_BIT(kind);
  worker->owner = owner;
}

CESTER__API void cester__call_fixture(const char *which, const char *site) {
  static const enum phase fixtures[] = {PHASE_BEFORE_ALL, PHASE_BEFORE_EACH, PHASE_AFTER_EACH,
                                        PHASE_AFTER_ALL};
  struct worker *worker = this_worker();
  enum phase phase = PHASE_NONE;
  size_t index;
  for (index = 0; index < COUNT_OF(fixtures); index++) {
    if (equal(phase_name(fixtures[index]) + strlen("CESTER_"), which)) phase = fixtures[index];
  }
  if (phase == PHASE_NONE) {
    record_misuse(worker, site, "`%s` is not BEFORE_ALL, BEFORE_EACH, AFTER_EACH or AFTER_ALL",
                  which);
  } else if (!worker->file || !(worker->file->kinds & KIND_BIT(kind_of_phase(phase)))) {
    record_misuse(worker, site, "the running file has no CESTER_%s", which);
  } else if (worker->running_kinds & KIND_BIT(kind_of_phase(phase))) {
    record_misuse(worker, site, "CESTER_%s would call itself", which);
  } else {
    call_blocks(worker, phase);
  }
}

static void call_phase(void) {
  struct worker *worker = this_worker();
  if (worker->deferred) {
    call_definition(worker, worker->deferred);
  } else if (worker->owner == PHASE_BODY) {
    call_definition(worker, worker->current->test);
  } else {
    call_blocks(worker, worker->owner);
  }
}

/* In C++, the file's guard turns an escaping exception into a failure. */
static void call_guarded(void) {
  const struct cester__unit *unit = this_worker()->file->unit;
  if (unit->guard) {
    unit->guard(call_phase);
  } else {
    call_phase();
  }
}

static void note_crash(struct worker *worker, enum phase phase, int number) {
  struct stack *stack = &worker->progress->fault.stack;
  struct message message;
  worker->progress->signal = number;
  worker->progress->crash_phase = phase;
  /* The fixtures that still run will change the entry frame. */
  stack->depth = user_depth(stack, worker->progress->entry_frame);
  /* The signal may have arrived while this thread held one of the locks. */
  spin_unlock(&worker->channel->lock);
  spin_unlock(&worker->allocations.lock);
  new_message(&message, MESSAGE_CRASH, 0);
  message.as.crash.time = platform_now();
  send_message(worker, &message, NULL);
}

OFTEN_CALLED int run_phase(struct worker *worker, enum phase phase) {
  /* A board has no other process to go on in, so it recovers whatever the switches say. */
  int recover = worker->current && (!PLATFORM_HAS_PROCESSES ||
                                    !(worker->file->unit->switches & CESTER__WITHOUT_SIGNAL));
  int number;
  if (phase != PHASE_BODY && !worker->deferred &&
      !(active_kinds(worker->file, worker->plan->flags) & KIND_BIT(kind_of_phase(phase))))
    return 0;
  worker->progress->phase = phase;
  worker->owner = phase;
  worker->running_kinds = 0;
  number = platform_protect(call_guarded, recover);
  worker->owner = PHASE_NONE;
  worker->running = NULL;
  forget_catches();
  reset_allocator_depth();
  /* A case that forked may come back here twice. Only the first process reports for it. */
  if (PLATFORM_FORKS && platform_is_offspring()) platform_exit(0);
  if (PLATFORM_HAS_SIGNALS && number && !worker->progress->signal)
    note_crash(worker, phase, number);
  return number;
}

void end_captures(struct worker *worker, enum phase owner, int report) {
  if (worker->release_captures) worker->release_captures(worker, owner, report);
}

void check_leaks(struct worker *worker, enum phase owner, int report) {
  if (worker->release_allocations) worker->release_allocations(worker, owner, report);
}

/* If a crash corrupted the heap or left it locked, this fails now, while the case is still to
 * blame. */
static void probe_heap(void) {
  size_t size;
  for (size = 16; size <= 0x10000; size *= 2) {
    void *volatile block = malloc(size);
    free(block);
  }
}

static void record_sanitizer_leak(struct worker *worker) {
  struct text site = EMPTY_TEXT, lines = EMPTY_TEXT;
  text_current_site(worker, &site);
  begin_case_detail(worker, &lines, "MemoryLeakError", site.data, NULL);
  text_field(&lines, " => LeakSanitizer found memory that was not freed; its report is on stderr");
  add_link(&lines, worker->current->path, worker->current->line);
  text_free(&site);
  send_details(worker, FAULT_LEAKED, &lines);
}

static void begin_case(struct worker *worker, const struct planned_case *planned, unsigned number,
                       unsigned flags) {
  const struct case_hook *hook;
  worker->current = planned;
  worker->case_number = number;
  worker->case_flags = flags;
  worker->left_early = 0;
  worker->failure_count = 0;
  worker->pass_line_count = 0;
  mocks_begin_case(worker);
  sanitizer_exempt((flags & CASE_LEAKS) || !SETTING(worker, CESTER__MEMTEST));
  for (hook = worker->hooks; hook; hook = hook->next) {
    if (hook->begin) hook->begin(worker);
  }
}

/* Returns whether the phase ran to its end. */
static int completes(struct worker *worker, enum phase phase) {
  worker->left_early = 0;
  return !run_phase(worker, phase) && !worker->left_early;
}

/* Makes the calls of CESTER_DEFER, each as a teardown of its own. */
static int completes_deferred(struct worker *worker) {
  int whole = 1;
  while (worker->take_deferred && (worker->deferred = worker->take_deferred(worker)) != NULL) {
    if (!completes(worker, PHASE_TEARDOWN)) whole = 0;
  }
  return whole;
}

/* Runs the body between its fixtures. Returns whether all of them ran to their ends. Code that was
 * cut short had no chance to tidy up, so it is not blamed for what it left. */
static int run_with_fixtures(struct worker *worker) {
  const struct case_hook *hook;
  int whole = completes(worker, PHASE_BEFORE_EACH);
  int has_body = whole && !(worker->case_flags & CASE_WITHOUT_BODY);
  enum body_end how;
  if (has_body) whole = completes(worker, PHASE_SETUP) && completes(worker, PHASE_BODY);
  how = whole ? BODY_COMPLETED : worker->progress->signal ? BODY_CRASHED : BODY_LEFT_EARLY;
  if (!completes_deferred(worker)) whole = 0;
  end_captures(worker, PHASE_BODY, whole);
  if (has_body && !completes(worker, PHASE_TEARDOWN)) whole = 0;
  end_captures(worker, PHASE_SETUP, whole);
  end_captures(worker, PHASE_TEARDOWN, whole);
  if (!completes(worker, PHASE_AFTER_EACH)) whole = 0;
  if (!completes_deferred(worker)) whole = 0;
  end_captures(worker, PHASE_BEFORE_EACH, 0);
  end_captures(worker, PHASE_AFTER_EACH, 0);
  /* What is found from here on, such as a leak, is the body's. */
  worker->progress->phase = PHASE_BODY;
  if (worker->end_failing) worker->end_failing(worker, whole);
  for (hook = worker->hooks; hook; hook = hook->next) {
    if (hook->end) hook->end(worker, how);
  }
  return whole;
}

/* A file shares state if it is seen to assign `arg`. An assignment in a header or in another source
 * is not seen, so the next case would find null where its author expects the value. */
static void check_unshared_arg(struct worker *worker) {
  if (worker->instance.arg && worker->file->case_count > 1 &&
      SETTING(worker, CESTER__ISOLATION) == ISOLATION_DEFAULT) {
    record_case_misuse(worker,
                       "the case left a value in `arg`, which no other case will see; put "
                       "CESTER_NO_ISOLATION() in the options block to share it, or "
                       "CESTER_ISOLATION() to keep the cases apart");
  }
}

int run_case_once(struct worker *worker, const struct planned_case *planned, unsigned number,
                  unsigned flags) {
  int shared = worker->mode == MODE_SHARED, reusable = 1, checked;
  /* Reading the clock costs a new fork three page faults, so the supervisor times those cases. */
  int timed = PLATFORM_HAS_CLOCK &&
              (shared || !PLATFORM_FORKS || options_of(planned->test)->soft_timeout > 0);
  double began = timed ? platform_now() : 0;
  unsigned reports = sanitizer_report_count(), heap_owner;
  /* The errors of a replayed case belong in the log of the run that wants its verdict. */
  if (!(flags & CASE_IS_WANTED)) silence_valgrind(1);
  begin_case(worker, planned, number, flags);
  heap_owner = begin_heap_checks(worker);
  checked = run_with_fixtures(worker) && SETTING(worker, CESTER__MEMTEST);
  if (IS_FULL_BUILD && worker->mode == MODE_ISOLATED) check_unshared_arg(worker);
  if (PLATFORM_HAS_CLOCK) worker->progress->seconds = timed ? platform_now() - began : -1;
  if (!(flags & CASE_IS_WANTED)) silence_valgrind(0);
  /* Valgrind reports the access that crashed a case too, and that crash may be expected. */
  if (sanitizer_report_count() > reports && !worker->progress->signal)
    ATOMIC_OR(&worker->progress->faults, FAULT_SANITIZER);
  end_heap_checks(worker, heap_owner, checked);
  check_leaks(worker, PHASE_BODY, checked);
  check_leaks(worker, PHASE_BEFORE_EACH, checked && !(flags & CASE_WITHOUT_BODY));
  free_lent_strings(&worker->lent_to_case);
  /* LeakSanitizer stops the process with ptrace, which it cannot do under a debugger. It would find
   * the same blocks after every later case, so those need a new process. */
  if ((checked || shared) && !IS_IN_PROCESS(worker) && !(flags & CASE_IS_FUZZED) &&
      sanitizer_found_leaks()) {
    if (checked) record_sanitizer_leak(worker);
    reusable = 0;
  }
  if (PLATFORM_HAS_PROCESSES && shared && worker->progress->signal) probe_heap();
  if (IS_FULL_BUILD) record_dropped_lines(worker);
  platform_flush_all();
  worker->current = NULL;
  worker->progress->ended = 1;
  return reusable;
}

/* The body of a sweep or a property only starts the search, which runs the fixtures itself. It
 * leaves no state in this process, so a replay passes over it. */
static void run_search(struct worker *worker, const struct planned_case *planned, unsigned number,
                       unsigned flags) {
  worker->current = planned;
  worker->case_number = number;
  worker->failure_count = 0;
  worker->progress->phase = PHASE_BODY;
  if (worker->plan->flags->fuzzes && form_of(worker->file, planned->test) != FORM_PROPERTY) {
    record_case_misuse(worker, "--cester-fuzz takes a CESTER_PROPERTY");
  } else if (flags & CASE_IS_WANTED) {
    ((instance_body)planned->test->body)(&worker->instance);
  }
  worker->current = NULL;
  worker->progress->seconds = -1;
  worker->progress->ended = 1;
}

int run_case(struct worker *worker, const struct planned_case *planned, unsigned number,
             unsigned flags) {
  if (!PLATFORM_FORKS ||
      !(worker->plan->flags->fuzzes || form_of(worker->file, planned->test) >= FORM_SWEEP))
    return run_case_once(worker, planned, number, flags);
  run_search(worker, planned, number, flags);
  return 1;
}

void reset_coverage(const struct worker *worker) {
  if (!IS_IN_PROCESS(worker) && this_suite()->reset_coverage) this_suite()->reset_coverage();
}

void end_process(int status) {
  mocks_enter(NULL);
  if (this_suite()->write_coverage) this_suite()->write_coverage();
  platform_exit(status);
}
