/* POSIX: catching the signals that end a case, and those that interrupt a run. */
#include "../signals.h"

#include "../stack.h"
#include "child.h"
#include "family.h"
#include "handlers.h"
#include "process.h"
#include "spawn.h"

void platform_begin_run(void) {
  keep_standard_streams();
  begin_parenting();
  take_signals();
}

void platform_end_run(void) {
  give_back_signals();
  adopt_orphans(0);
  forget_inheritance();
}

int platform_interruption(void) { return interrupting_signal(); }

int platform_protect(cester__function body, int recover) { return call_protected(body, recover); }

int platform_can_leave(void) { return is_in_protected_call(); }

void platform_leave(void) { leave_protected_call(); }

void platform_record_faults(struct fault_record *record) { set_fault_record(record); }
