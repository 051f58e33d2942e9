/* Points the link step's slots at the functions that a test file would have if it were alone. */
#ifndef CESTER__WORKER_ROUTES_H
#define CESTER__WORKER_ROUTES_H

#include "../base/config.h"
#include "../plan/catalog.h"

/* Runs the file's constructors if they have not run, and turns its mocks on. With a null file, each
 * slot leads where it did when the program started. */
INTERNAL void routes_enter(const struct test_file *file);
INTERNAL int routes_have_mock(const struct test_file *file, const char *name);
/* Switches the file's mock of a function, or all of them if `name` is null. */
INTERNAL void routes_switch(const struct test_file *file, const char *name, int on);

#endif
