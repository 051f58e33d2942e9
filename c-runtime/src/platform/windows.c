/* Windows: the same binary is started again for each job. */
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#ifndef PSAPI_VERSION
#define PSAPI_VERSION 2
#endif
#include <direct.h>
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <psapi.h>

#include "windows_system.c"

#include "windows_faults.c"

#include "windows_process.c"

#include "windows_child.c"
#include "windows_files.c"
#include "windows_program.c"

#include "no_fork.c"
