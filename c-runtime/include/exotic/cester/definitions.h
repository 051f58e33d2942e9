/* The macros that define cases and fixtures. Most come in three forms:
 *
 *   CESTER_CASE(name) { body }                  starts an ordinary function.
 *   CESTER_TEST(name, inst, body)               is libcester's, with the body as an argument.
 *   CESTER__TEST(name, inst) body }             is what the expander makes of libcester's, so that
 *                                               each statement of the body keeps its own line. */
#ifndef CESTER__DEFINITIONS_H
#define CESTER__DEFINITIONS_H

#include "records.h"

/* Records a function and starts its definition, up to the opening brace. */
#define CESTER__FUNCTION(id, case_name, kind, name, text, parameters)                          \
  static void id parameters;                                                                   \
  CESTER__RECORD(__COUNTER__, case_name, kind, name, CESTER__CAST(cester__function, id), text) \
  static void id parameters
#define CESTER__BLOCK(kind, name, text, parameters)                                           \
  CESTER__FUNCTION(CESTER__JOIN(cester__block_, __COUNTER__), CESTER__NULL, kind, name, text, \
                   parameters)
#define CESTER__ROW(name, text)                                                        \
  CESTER__FUNCTION(CESTER__JOIN(cester__block_, __COUNTER__), name, "row", name, text, \
                   (TestInstance * cester__inst))
#define CESTER__END }

#define CESTER__INSTANCE(inst) TestInstance *inst CESTER__UNUSED
#define CESTER__EACH(inst, name, index) \
  (CESTER__INSTANCE(inst), char *const name CESTER__UNUSED, unsigned index CESTER__UNUSED)

/* Callers pass a body twice: once in parentheses, which expands its macros at once, and once as it
 * was written. The source file uses the first, because there each assertion gets its own line. An
 * included file uses the second, which is expanded inside CESTER__INSIDE. That is how allocations.h
 * tells such a body from the rest of the included file. */
#define CESTER__BODY CESTER__IF_IN_SOURCE(CESTER__EXPANDED, CESTER__INSIDE)
#define CESTER__EXPANDED(body, ...) CESTER__ALL_OF body
#define CESTER__ALL_OF(...) __VA_ARGS__
#define CESTER__INSIDE(body, nothing, ...) nothing##__VA_ARGS__

/* A body that the expander has not seen is kept as text, which the runtime searches for shared
 * state. A board runs every case in one process, so there the text is left out. */
#ifdef CESTER__BARE
#define CESTER__SOURCE_TEXT(text) ""
#else
#define CESTER__SOURCE_TEXT(text) text
#endif

/* The expander writes this in a file whose cases share state. */
#define CESTER__SHARES_STATE CESTER__NOTE("shares", "", "")
/* The expander writes this in a file that makes assertions in a destructor or an exit handler. */
#define CESTER__EXIT_CHECKS CESTER__NOTE("exit_checks", "", "")

/* Cases. The text of a brace form starts with `{`, which gives it the checked heap. */

#define CESTER__CASE(id, kind, name, inst, text) \
  CESTER__CASE_AT(__COUNTER__, id, kind, name, inst, text)
#define CESTER__CASE_AT(order, id, kind, name, inst, text)                             \
  static void id(TestInstance *);                                                      \
  CESTER__RECORD_AT(order, name, kind, name, CESTER__CAST(cester__function, id), text) \
  static void id(CESTER__INSTANCE(inst))

#define CESTER_CASE(name) CESTER__CASE(cester__case_##name, "test", #name, cester__inst, "{")

#define CESTER__TEST(name, inst) CESTER__CASE(cester__case_##name, "test", #name, inst, "") {
#define CESTER_TEST(name, inst, ...)                          \
  CESTER__FORM(TEST)                                          \
  CESTER__CASE(cester__case_##name, "test", #name, inst,      \
               CESTER__SOURCE_TEXT(#inst " " #__VA_ARGS__)) { \
    CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__)              \
  }

#define CESTER__SKIP_TEST(name, inst) CESTER__CASE(cester__case_##name, "skip", #name, inst, "") {
#define CESTER_SKIP_TEST(name, inst, ...)                      \
  CESTER__FORM(SKIP_TEST)                                      \
  CESTER__CASE(cester__case_##name, "skip", #name, inst, "") { \
    CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__)               \
  }

#define CESTER_TODO_TEST(name, ...) \
  CESTER__CASE(cester__case_##name, "todo", #name, cester__inst, "") {}

/* Tables */

#define CESTER__TABLE_BODY(id, row_type, name, inst, type, row, text) \
  typedef type row_type;                                              \
  CESTER__NOTE("table", name, text)                                   \
  CESTER__UNUSED static void id(CESTER__INSTANCE(inst), row_type row CESTER__UNUSED)

#define CESTER_TABLE_CASE(name, type, row) \
  CESTER__TABLE_BODY(cester__table_##name, cester__row_##name, #name, cester__inst, type, row, "{")
#define CESTER__TABLE_TEST(name, inst, type, row) \
  CESTER__TABLE_BODY(cester__table_##name, cester__row_##name, #name, inst, type, row, "") {
#define CESTER_TABLE_TEST(name, inst, type, row, ...)                                  \
  CESTER__FORM(TABLE_TEST)                                                             \
  CESTER__TABLE_BODY(cester__table_##name, cester__row_##name, #name, inst, type, row, \
                     CESTER__SOURCE_TEXT(#inst " " #__VA_ARGS__)) {                    \
    CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__)                                       \
  }

#define CESTER_ROW(name, label, ...)                   \
  CESTER__ROW(#name "." #label, #__VA_ARGS__) {        \
    cester__row_##name cester__value = {__VA_ARGS__};  \
    cester__table_##name(cester__inst, cester__value); \
  }

/* Ranges */

#define CESTER__RANGE(id, name, inst, value, first, last, text)  \
  static void id(TestInstance *, int);                           \
  CESTER__RANGE_RECORD(__COUNTER__, name, id, first, last, text) \
  static void id(CESTER__INSTANCE(inst), const int value CESTER__UNUSED)

#define CESTER_RANGE_CASE(name, value, first, last) \
  CESTER__RANGE(cester__case_##name, #name, cester__inst, value, first, last, "{")
#define CESTER__RANGE_TEST(name, inst, value, first, last) \
  CESTER__RANGE(cester__case_##name, #name, inst, value, first, last, "") {
#define CESTER_RANGE_TEST(name, inst, value, first, last, ...)        \
  CESTER__FORM(RANGE_TEST)                                            \
  CESTER__RANGE(cester__case_##name, #name, inst, value, first, last, \
                CESTER__SOURCE_TEXT(#inst " " #__VA_ARGS__)) {        \
    CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__)                      \
  }

/* Typed cases */

#ifdef __cplusplus
#define CESTER__TYPED(id, name, inst, T, text) \
  CESTER__NOTE("table", name, text)            \
  template <typename T>                        \
  static void id(CESTER__INSTANCE(inst))
#define CESTER_TYPE(name, label, ...) \
  CESTER__ROW(#name "." #label, #__VA_ARGS__) { cester__typed_##name<__VA_ARGS__>(cester__inst); }
#else
#define CESTER__TYPED(id, name, inst, T, text)               \
  typedef char CESTER_TYPED_TEST_needs_a_cplusplus_file[-1]; \
  static void id(void)
#define CESTER_TYPE(...)
#endif

#define CESTER_TYPED_CASE(name, T) CESTER__TYPED(cester__typed_##name, #name, cester__inst, T, "{")
#define CESTER__TYPED_TEST(name, inst, T) CESTER__TYPED(cester__typed_##name, #name, inst, T, "") {
#define CESTER_TYPED_TEST(name, inst, T, ...)                  \
  CESTER__FORM(TYPED_TEST)                                     \
  CESTER__TYPED(cester__typed_##name, #name, inst, T,          \
                CESTER__SOURCE_TEXT(#inst " " #__VA_ARGS__)) { \
    CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__)               \
  }

/* Compile tests. The expander compiles each snippet on its own and writes the result here.
 * `problem` is empty if the snippet behaved as it should, and null if no expander ran. */

CESTER__API void cester__compiled(const char *problem, const char *site);
#define CESTER__COMPILED_AS(id, name, problem) \
  CESTER__CASE(id, "test", name, cester__inst, "") { cester__compiled(problem, CESTER__HERE("")); }
#define CESTER__COMPILED(name, problem) CESTER__COMPILED_AS(cester__case_##name, #name, problem)
#define CESTER__SNIPPET(name) CESTER__TEST(name, cester__inst)
#define CESTER_COMPILE_TEST(name, ...) \
  CESTER__FORM(COMPILE_TEST) CESTER__COMPILED_AS(cester__case_##name, #name, CESTER__NULL)
#define CESTER_COMPILE_ERROR_TEST(name, ...) \
  CESTER__FORM(COMPILE_ERROR_TEST)           \
  CESTER__COMPILED_AS(cester__case_##name, #name, CESTER__NULL)

/* Fixtures and file-level blocks */

#define CESTER_SETUP() CESTER__BLOCK("setup", "", "", (void))
#define CESTER_TEARDOWN() CESTER__BLOCK("teardown", "", "", (void))

#define CESTER__BEFORE_ALL(inst) CESTER__BLOCK("before_all", "", "", (CESTER__INSTANCE(inst))) {
#define CESTER__AFTER_ALL(inst) CESTER__BLOCK("after_all", "", "", (CESTER__INSTANCE(inst))) {
#define CESTER__BEFORE_EACH(inst, name, index) \
  CESTER__BLOCK("before_each", "", "", CESTER__EACH(inst, name, index)) {
#define CESTER__AFTER_EACH(inst, name, index) \
  CESTER__BLOCK("after_each", "", "", CESTER__EACH(inst, name, index)) {
#define CESTER__OPTIONS() CESTER__BLOCK("options", "", "", (void)) {
#define CESTER__REPORTER(event) \
  CESTER__BLOCK("reporter", "", "", (const cester_event *event CESTER__UNUSED)) {
#define CESTER_BEFORE_ALL(inst, ...) \
  CESTER__FORM(BEFORE_ALL)           \
  CESTER__BEFORE_ALL(inst) CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__) CESTER__END
#define CESTER_AFTER_ALL(inst, ...) \
  CESTER__FORM(AFTER_ALL)           \
  CESTER__AFTER_ALL(inst) CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__) CESTER__END
#define CESTER_BEFORE_EACH(inst, name, index, ...) \
  CESTER__FORM(BEFORE_EACH)                        \
  CESTER__BEFORE_EACH(inst, name, index) CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__) CESTER__END
#define CESTER_AFTER_EACH(inst, name, index, ...) \
  CESTER__FORM(AFTER_EACH)                        \
  CESTER__AFTER_EACH(inst, name, index) CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__) CESTER__END
#define CESTER_OPTIONS(...) \
  CESTER__FORM(OPTIONS) CESTER__OPTIONS() CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__) CESTER__END
#define CESTER_REPORTER(event, ...) \
  CESTER__FORM(REPORTER) CESTER__REPORTER(event) __VA_ARGS__ CESTER__END

#define CESTER__COMMENT(literal) CESTER__NOTE("comment", "", literal)
#define CESTER_COMMENT(...) CESTER__FORM(COMMENT) CESTER__COMMENT(#__VA_ARGS__)
#define CESTER_BODY(...) CESTER__FORM(BODY) CESTER__BODY((__VA_ARGS__), , ##__VA_ARGS__)

#include "mocks.h"

#endif
