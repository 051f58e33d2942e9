/* The cester-build runtime. Compile this one file, with `include/` on the include path.
 *
 * It is a single translation unit so that its own names stay private, and so that the link step has
 * one object to keep away from the user's mocks. */
#ifndef CESTER__SINGLE_HEADER
#define CESTER__LIBRARY

#ifndef _GNU_SOURCE
#define _GNU_SOURCE 1
#endif

/* Switches belong to test files. A project that sets one for every source still gets all of this.
 */
#undef CESTER_NO_SIGNAL
#endif

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>

#include "exotic/cester.h"
#include "exotic/cester/dispatch.h"

#include "src/text.h"

#include "src/model.h"

#include "src/channel.h"

#include "src/platform/platform.h"

#include "src/suite/suite.h"

#include "src/case/case.h"

#include "src/runner/runner.h"

#include "src/report/report.h"

#if defined(CESTER__POSIX)
#include "src/platform/posix_system.c"

#include "src/platform/posix_signals.c"

#include "src/platform/posix_process.c"

#include "src/platform/posix_files.c"
#elif defined(CESTER__WINDOWS)
#include "src/platform/windows.c"
#else
#include "src/platform/bare.c"
#endif

#include "src/channel.c"
#include "src/outcome.c"
#include "src/text.c"

#include "src/suite/catalog.c"
#include "src/suite/flags.c"
#include "src/suite/info.c"
#include "src/suite/selection.c"
#include "src/suite/sharing.c"

#include "src/suite/plan.c"
#include "src/suite/wishes.c"

#include "src/case/details.c"

#include "src/case/blocks.c"
#include "src/case/capture.c"
#include "src/case/check_memory.c"
#include "src/case/check_numbers.c"
#include "src/case/check_text.c"
#include "src/case/control.c"
#include "src/case/copies.c"
#include "src/case/helpers.c"
#include "src/case/host.c"
#include "src/case/leaks.c"
#include "src/case/lifecycle.c"
#include "src/case/mocks.c"
#include "src/case/options.c"
#include "src/case/sanitizer.c"

#include "src/runner/batches.c"
#include "src/runner/briefing.c"
#include "src/runner/exit_guard.c"

#include "src/runner/entry_point.c"
#include "src/runner/inbox.c"
#include "src/runner/jobs.c"
#include "src/runner/remarks.c"
#include "src/runner/schedule.c"
#include "src/runner/verdicts.c"

#include "src/report/escape.c"
#include "src/report/events.c"
#include "src/report/json.c"
#include "src/report/junit.c"
#include "src/report/output.c"
#include "src/report/plain.c"
#include "src/report/tap.c"
