/* Internal: runs the tables of constructors and destructors that the link step has taken out of the
 * program's own. Each ends in a null pointer, and `TABLE_run` runs it at most once in a process. */
#ifndef CESTER__CONSTRUCTORS_H
#define CESTER__CONSTRUCTORS_H

#include <stdlib.h>

#include "dispatch.h"

/* glibc gives each constructor the arguments of `main`. */
typedef void (*cester__constructor)(int, char **, char **);
static int cester__argc;
static char **cester__argv, **cester__environment;

#define CESTER__KEEP_ARGUMENTS(argc, argv, environment) \
  (cester__argc = argc, cester__argv = argv, cester__environment = environment)

#define CESTER__CONSTRUCTORS(table)                                                     \
  extern cester__constructor table[];                                                   \
  static void table##_run(void) {                                                       \
    static size_t next;                                                                 \
    while (table[next]) table[next++](cester__argc, cester__argv, cester__environment); \
  }

#define CESTER__DESTRUCTORS(table)                                    \
  extern cester__function table[];                                    \
  static void table##_at_exit(void) {                                 \
    size_t count = 0;                                                 \
    while (table[count]) count++;                                     \
    while (count > 0) table[--count]();                               \
  }                                                                   \
  static void table##_run(void) {                                     \
    static int is_registered;                                         \
    if (!is_registered) is_registered = atexit(table##_at_exit) == 0; \
  }

#endif
