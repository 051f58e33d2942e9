/* Makes the command that runs one case of this suite again, in the way that this run was started.
 */
#ifndef CESTER__REPORT_RERUN_H
#define CESTER__REPORT_RERUN_H

#include "../base/config.h"
#include "../base/text.h"

/* The id of a case completes the command. On a board there is none. */
INTERNAL void put_rerun_command(struct text *command, const TestInstance *instance);
/* What must come before a flag that is added to that command. */
INTERNAL const char *rerun_flag_prefix(void);

#endif
