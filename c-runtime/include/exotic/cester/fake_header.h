/* Fakes for all the functions that a header declares. */
#ifndef CESTER__FAKE_HEADER_H
#define CESTER__FAKE_HEADER_H

#include "records.h"

/* `CESTER_FAKE_HEADER("hal.h");` comes after the header's `#include`, outside any function. */
#if defined(CESTER__SINGLE_HEADER)
#define CESTER_FAKE_HEADER(name) CESTER__FAKE(name)
#elif defined(CESTER__PROBE_SIGNATURES)
#define CESTER_FAKE_HEADER(name) cester__faked_header(name) extern int cester__end_of_fake
#elif defined(CESTER__HAS_TYPES)
/* A string cannot be part of a macro's name. So the build stacks up one definition for each use, in
 * order, and each use uncovers the next. */
#define CESTER_FAKE_HEADER(name) \
  CESTER__NEXT_HEADER _Pragma("pop_macro(\"CESTER__NEXT_HEADER\")") struct cester__takes_a_semicolon
#else
/* An editor cannot list a header's functions. */
#define CESTER_FAKE_HEADER(name) struct cester__takes_a_semicolon
#endif

/* A mark that only the link step reads, and so needs no record. */
#define CESTER__MARK(kind, name, text) CESTER__MARK_AT(__COUNTER__, kind, name, text)
#define CESTER__MARK_AT(order, kind, name, text) CESTER__MARK_AS(order, kind, name, text)
#define CESTER__MARK_AS(order, kind, name, text)                       \
  static const char cester__mark_##order[] __attribute__((__used__)) = \
      CESTER__HEADING(order, kind, name) "\0" text;

#endif
