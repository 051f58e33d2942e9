/* cester-build: unit tests for C and C++ in libcester's dialect. MIT License.
 * Names that hold a double underscore after the prefix are internal. */
#ifndef CESTER__HEADER
#define CESTER__HEADER

/* Lets the macros be variadic in C89, and keeps their insides out of the user's warnings. */
#if defined(__GNUC__) && !defined(__TINYC__)
#pragma GCC system_header
#endif

#include "cester/base.h"

/* Clang blames the empty arguments and long literals inside our macros on the line that uses them.
 */
#if defined(__clang__) && !defined(__CESTER_STDC_VERSION__)
#pragma clang diagnostic ignored "-Wc99-extensions"
#pragma clang diagnostic ignored "-Woverlength-strings"
#pragma clang diagnostic ignored "-Wgnu-zero-variadic-macro-arguments"
#endif

#include "cester/assertions.h"
#include "cester/comparisons.h"
#include "cester/control.h"
#include "cester/definitions.h"
#include "cester/events.h"
#include "cester/options.h"
#include "cester/streams.h"
#include "cester/text.h"

/* Last, because it turns `malloc` and its kin into macros. */
#include "cester/allocations.h"

#endif
