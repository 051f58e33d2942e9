/* CESTER_CATCH, which a fake can jump out of. */
#ifndef CESTER__WORKER_CATCH_H
#define CESTER__WORKER_CATCH_H

#include "../base/config.h"

/* Call this when a case or a fixture is over, since it may have been cut short inside one. */
INTERNAL void forget_catches(void);
/* Jumps to the end of the innermost one. It returns only if this thread is in none. */
INTERNAL void leave_catch(void);

#endif
