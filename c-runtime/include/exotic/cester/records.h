/* Each definition macro leaves a record, from which the runtime learns of the definition. A record
 * points at its mark, a string that the link step can also find in the object. */
#ifndef CESTER__RECORDS_H
#define CESTER__RECORDS_H

#include "base.h"
#include "unit.h"

struct cester__record {
  /* After "\1cester\37" come kind, name, line, order, file and text, each ended by NUL. */
  const char *mark;
  /* A single case has its name here too, as a literal that a suite may compare with `==`. Other
   * records have null, so the runtime can count the cases without reading their marks. */
  const char *case_name;
  cester__function body;
  const struct cester__unit *unit;
};

CESTER__API void cester__add_record(const struct cester__record *record);

/* `CESTER__KEEP(id) = {...}; CESTER__KEPT(id)` defines a record and makes it known to the runtime.
 * Where the linker can gather a section, that is used, since it compiles faster than a constructor
 * for each record. */
#if defined(__ELF__) || defined(__TINYC__)
#define CESTER__RECORD_SECTION 1
#if defined(__has_attribute)
#if __has_attribute(__retain__) && !defined(CESTER__BARE)
#define CESTER__RETAIN __retain__,
#endif
#endif
#ifndef CESTER__RETAIN
#define CESTER__RETAIN
#endif
/* On a board, constant records stay in flash. Elsewhere they are all writable, because clang
 * refuses a section in which some objects need relocation and others are read-only. */
#ifdef CESTER__BARE
#define CESTER__STORED static const
#else
#define CESTER__STORED static
#endif
#define CESTER__KEEP(id)                                \
  CESTER__STORED struct cester__record id __attribute(( \
      CESTER__RETAIN __used__, __section__("cester_records"), __aligned__(sizeof(void *))))
#elif defined(_MSC_VER)
#pragma section(".CRT$XCU", read)
#define CESTER__KEEP(id)                                                     \
  static const struct cester__record *id##_get(void);                        \
  static void id##_add(void) { cester__add_record(id##_get()); }             \
  __declspec(allocate(".CRT$XCU")) static void (*id##_run)(void) = id##_add; \
  static const struct cester__record *id##_get(void) {                       \
    static const struct cester__record id
#define CESTER__KEPT(id) \
  return &id;            \
  }
#else
/* Records must exist before the constructor that turns on the mocks of the file that has `main`. */
#ifdef CESTER__WINDOWS
#define CESTER__AT_START __constructor__(101)
#else
#define CESTER__AT_START __constructor__
#endif
#define CESTER__KEEP(id)                                         \
  __attribute__((CESTER__AT_START)) static void id##_add(void) { \
    static const struct cester__record id
#define CESTER__KEPT(id)   \
  cester__add_record(&id); \
  }
#endif
#ifndef CESTER__KEPT
#define CESTER__KEPT(id)
#endif

/* The mark up to its text. `order` is a number that rises through the file. */
#define CESTER__HEADING(order, kind, name) \
  "\1cester\37" kind "\0" name "\0" CESTER__TEXT(__LINE__) "\0" #order "\0" __FILE__

/* Each layer of macros slows the compile of every case, so there are as few as can be. `order` is
 * `__COUNTER__`, which the outer one expands so that all its uses get one number. */
#define CESTER__RECORD_AT(order, case_name, kind, name, body, text)                                \
  CESTER__KEEP(cester__record_##order) = {CESTER__HEADING(order, kind, name) "\0" text, case_name, \
                                          body, &cester__this_unit};                               \
  CESTER__KEPT(cester__record_##order)
#define CESTER__RECORD(order, case_name, kind, name, body, text) \
  CESTER__RECORD_AT(order, case_name, kind, name, body, text)
/* A record that has no function. */
#define CESTER__NOTE(kind, name, text) \
  CESTER__RECORD(__COUNTER__, CESTER__NULL, kind, name, CESTER__NULL, text)

/* The compiler works out the bounds of a range and spells each as "+0x0000002a". The runtime and
 * the link step therefore never have to evaluate an expression. */
#define CESTER__NIBBLE(n, shift)                                                         \
  ((((n) < 0 ? 0UL - CESTER__CAST(unsigned long, n) : CESTER__CAST(unsigned long, n)) >> \
    (shift)) &                                                                           \
   15)
#define CESTER__DIGIT(n, shift) \
  CESTER__CAST(char, CESTER__NIBBLE(n, shift) + (CESTER__NIBBLE(n, shift) < 10 ? '0' : 'a' - 10))
#define CESTER__BOUND(n)                                                                       \
  {                                                                                            \
    (n) < 0 ? '-' : '+', '0', 'x', CESTER__DIGIT(n, 28), CESTER__DIGIT(n, 24),                 \
        CESTER__DIGIT(n, 20), CESTER__DIGIT(n, 16), CESTER__DIGIT(n, 12), CESTER__DIGIT(n, 8), \
        CESTER__DIGIT(n, 4), CESTER__DIGIT(n, 0), 0                                            \
  }

#define CESTER__IS_INT(n) (CESTER__CAST(cester__wide, n) == CESTER__CAST(int, n))
#define CESTER__RANGE_RECORD_AT(order, name, body, first, last, text)                             \
  CESTER__STATIC_ASSERT(                                                                          \
      CESTER__IS_INT(first) && CESTER__IS_INT(last) &&                                            \
          CESTER__CAST(int, first) <= CESTER__CAST(int, last) &&                                  \
          CESTER__CAST(cester__wide, last) - CESTER__CAST(cester__wide, first) < 100000,          \
      cester_range_needs_ascending_int_bounds_and_at_most_100000_values_##order,                  \
      "the range `" name "` needs two `int` bounds, the lower first, and at most 100000 values"); \
  static const struct cester__range_##order {                                                     \
    char cester__heading[sizeof CESTER__HEADING(order, "range", name)], cester__first[12],        \
        cester__last[12], cester__text[sizeof text];                                              \
  } cester__range_##order = {CESTER__HEADING(order, "range", name),                               \
                             CESTER__BOUND(CESTER__CAST(int, first)),                             \
                             CESTER__BOUND(CESTER__CAST(int, last)), text};                       \
  CESTER__KEEP(cester__record_##order) = {cester__range_##order.cester__heading, CESTER__NULL,    \
                                          CESTER__CAST(cester__function, body),                   \
                                          &cester__this_unit};                                    \
  CESTER__KEPT(cester__record_##order)
#define CESTER__RANGE_RECORD(order, name, body, first, last, text) \
  CESTER__RANGE_RECORD_AT(order, name, body, first, last, text)

#endif
