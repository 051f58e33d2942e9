/* cester-build: unit tests for C and C++ in libcester's dialect. MIT License.
 * Names that hold a double underscore after the prefix are internal. */
#ifndef CESTER__HEADER

/* As a system header, this may use variadic macros in C89, and its own code draws no warnings. */
#if defined(__GNUC__) && !defined(__TINYC__)
#pragma GCC system_header
#endif

#define CESTER__HEADER

#include "cester/base.h"

/* Clang reports these where a macro is used, although they describe how our macros are made. They
 * stay off for the rest of the test file. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wc++98-compat-pedantic"
#pragma clang diagnostic ignored "-Wdisabled-macro-expansion"
#pragma clang diagnostic ignored "-Wextra-semi-stmt"
#pragma clang diagnostic ignored "-Wgnu-zero-variadic-macro-arguments"
#pragma clang diagnostic ignored "-Wreserved-identifier"
#pragma clang diagnostic ignored "-Wused-but-marked-unused"
#if __has_warning("-Wcast-function-type-strict")
#pragma clang diagnostic ignored "-Wcast-function-type-strict"
#endif
#if __has_warning("-Wpre-c11-compat")
#pragma clang diagnostic ignored "-Wpre-c11-compat"
#endif
#ifndef __CESTER_STDC_VERSION__
#pragma clang diagnostic ignored "-Wc99-extensions"
#pragma clang diagnostic ignored "-Woverlength-strings"
#endif
#endif

#include "cester/assertions.h"
#include "cester/comparisons.h"
#include "cester/control.h"
#include "cester/definitions.h"
#include "cester/equality.h"
#include "cester/events.h"
#include "cester/fake_header.h"
#include "cester/fakes.h"
#include "cester/options.h"
#include "cester/registers.h"
#include "cester/search.h"
#include "cester/streams.h"
#include "cester/text.h"

/* This comes last, because it turns `malloc` and the other allocators into macros. */
#include "cester/allocations.h"

#endif
