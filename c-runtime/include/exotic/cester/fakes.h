/* Fakes: mocks that take their type from the function's declaration, and that hold a case to the
 * calls which it expects. */
#ifndef CESTER__FAKES_H
#define CESTER__FAKES_H

#include "types.h"

/* Replaces `f` for this file. Through a second macro, so that a name which is a macro expands. */
#define CESTER_FAKE(f) CESTER__FAKE(f)

/* The type that each of the macros below gives a pointer to. Its fields are `returns`, `times`,
 * `sets_errno`, `calls` and `jumps_out`. */
#define CESTER_EXPECTATION(f) struct CESTER__JOIN(cester__expectation_, f)

/* `cester_expect(f, args...)`: one call with these arguments must come before the case ends. */
#define cester_expect(...) \
  CESTER__EXPECT(CESTER__EXPECTED, #__VA_ARGS__, CESTER__FIRST(__VA_ARGS__, ~), __VA_ARGS__)
/* One call must come, with any arguments. */
#define cester_expect_any(f) CESTER__EXPECT(CESTER__EXPECTED_ANY, "", f, f)
/* `cester_allow(f, args...)`: any number of such calls may come. With no arguments, any call. */
#define cester_allow(...) \
  CESTER__EXPECT(CESTER__ALLOWED, #__VA_ARGS__, CESTER__FIRST(__VA_ARGS__, ~), __VA_ARGS__)
/* `cester_forbid(f, args...)`: no such call may come, whatever was allowed before. With no
 * arguments, no call may come that is not expected. */
#define cester_forbid(...) \
  CESTER__EXPECT(CESTER__FORBIDDEN, #__VA_ARGS__, CESTER__FIRST(__VA_ARGS__, ~), __VA_ARGS__)
/* `cester_fault(f, args...)`: a CESTER_SWEEP makes each such call fail in turn. The others go to
 * the real `f`. */
#define cester_fault(...) \
  CESTER__EXPECT(CESTER__FALLIBLE, #__VA_ARGS__, CESTER__FIRST(__VA_ARGS__, ~), __VA_ARGS__)

/* The calls that are expected after this must come in the order written. */
#define CESTER_IN_ORDER() cester__in_order(CESTER__HERE("CESTER_IN_ORDER"))

/* Runs a statement. A call whose `jumps_out` is set, or an expected call of a function that never
 * returns, jumps to the end of it. */
#define CESTER_CATCH(...) CESTER__CATCH_AS(__COUNTER__, __VA_ARGS__)

/* Calls `function(pointer)` when the case stops, before its teardown. The check is never run. */
#define CESTER_DEFER(function, pointer)                                                    \
  cester__defer((CESTER__CAST(void, sizeof((CESTER__CAST(void, (function)(pointer)), 0))), \
                 CESTER__CAST(cester__function, function)),                                \
                CESTER__CAST(const volatile void *, pointer), CESTER__HERE("CESTER_DEFER"))

/* The rest is internal, apart from the matchers, which each of the forms below defines. */

struct cester__fake {
  const char *name;
  /* The place of its CESTER_FAKE. */
  const char *site;
  /* Ends with a null pointer. */
  const struct cester__layout *const *parameters;
  /* Where `returns` lies in the fake's own expectation struct, and its size, which may be 0. */
  size_t result_offset;
  size_t result_size;
  int never_returns;
};

/* Every fake's expectation struct begins with these fields. In this order they need no padding, so
 * they lie alike in a file that packs its structs. */
#define CESTER__RESPONSE_FIELDS(Function) \
  Function *calls;                        \
  long times;                             \
  int sets_errno;                         \
  int jumps_out;

/* The macro that made an expectation. This and the next are passed as `int`, because the size of an
 * enum depends on the flags. */
enum cester__role {
  CESTER__EXPECTED,
  CESTER__EXPECTED_ANY,
  CESTER__ALLOWED,
  CESTER__FORBIDDEN,
  CESTER__FALLIBLE
};

enum cester__matcher {
  CESTER__MATCH_VALUE,
  CESTER__MATCH_ANY,
  CESTER__MATCH_BYTES,
  CESTER__MATCH_OUT,
  CESTER__MATCH_SAVE,
  CESTER__MATCH_POINTS_TO,
  CESTER__MATCH_SETS,
  CESTER__MATCH_SAME,
  CESTER__MATCH_WHERE
};

/* Calls a predicate, whose result has `size` bytes, with the value at `argument`. */
typedef int cester__asker(cester__function predicate, size_t size, const void *argument);

/* The widest type that is passed in a floating-point register. */
#ifdef __aarch64__
typedef long double cester__register_real;
#else
typedef double cester__register_real;
#endif

/* As much of a call's variable arguments as is passed on to `calls`. */
struct cester__variadic {
  size_t words[32];
  cester__register_real reals[8];
};

/* An expectation is made by one call to begin it, one for each argument and one to end it. */
struct cester__expectation;
CESTER__API struct cester__expectation *cester__begin_expectation(const struct cester__fake *fake,
                                                                  int role, const char *site,
                                                                  const char *function);
/* Makes the coming argument a matcher, and gives a zero of its type to pass in its place. */
CESTER__API void *cester__use_matcher(struct cester__expectation *expectation, int matcher,
                                      const volatile void *bytes, size_t size);
/* The same for CESTER_POINTS_TO and CESTER_SETS. For an array, `held` holds a pointer to it. */
CESTER__API void *cester__use_pointee(struct cester__expectation *expectation,
                                      const struct cester__layout *compared_as,
                                      const volatile void *held, int is_array, size_t size);
/* The same for CESTER_WHERE, which also needs an asker for the parameter's type. */
CESTER__API void *cester__use_predicate(struct cester__expectation *expectation,
                                        cester__function predicate, size_t size, const char *name);
CESTER__API void cester__use_asker(struct cester__expectation *expectation, cester__asker *ask);
CESTER__API void cester__add_argument(struct cester__expectation *expectation,
                                      const volatile void *value);
CESTER__API void cester__add_variable_argument(struct cester__expectation *expectation,
                                               const struct cester__layout *type,
                                               const volatile void *value);
CESTER__API void cester__use_real(struct cester__expectation *expectation, cester__function real);
/* Gives the fields that the test may set. */
CESTER__API void *cester__end_expectation(struct cester__expectation *expectation);
CESTER__API void cester__in_order(const char *site);
/* Fills in `result`, and gives the function that is to run in the fake's place, if any. After that
 * function the fake passes `*jump` to `cester__jump_out`. `list` is null or points to a `va_list`.
 */
CESTER__API cester__function cester__answer_call(const struct cester__fake *fake,
                                                 const volatile void *const *arguments, void *list,
                                                 void *result, const char **jump);
/* Leaves the innermost CESTER_CATCH for the expectation at `site`. A null site does nothing. */
CESTER__API void cester__jump_out(const char *site);
/* `target` points to a `jmp_buf`. The result is the outer target, which the second one restores. */
CESTER__API void *cester__begin_catch(void *target, cester__function jump);
CESTER__API void cester__end_catch(void **outer);
CESTER__API void cester__defer(cester__function function, const volatile void *pointer,
                               const char *site);
#if defined(__GNUC__) && !defined(__TINYC__)
CESTER__API void cester__read_variadic(struct cester__variadic *values, __builtin_va_list list);
#endif

/* A switch may have kept <setjmp.h> out. Its two functions are then declared under names of ours,
 * with a buffer that is large enough on every processor that has fakes. */
#ifdef CESTER__HAS_SETJMP_H
#define CESTER__JUMP_BUFFER jmp_buf
#define CESTER__SET_JUMP(buffer) setjmp(buffer)
#define CESTER__LONG_JUMP longjmp
#elif defined(__GNUC__) && !defined(__TINYC__)
#define CESTER__LABEL(name) __asm__(CESTER__TEXT(__USER_LABEL_PREFIX__) name)
#ifdef CESTER__WINDOWS
#define CESTER__SETJMP_LABEL CESTER__LABEL("_setjmp")
#else
#define CESTER__SETJMP_LABEL CESTER__LABEL("setjmp")
#endif
/* Only Windows reads `frame`, and unwinds nothing if it is null. */
CESTER__EXTERN int cester__setjmp(void *buffer, void *frame) CESTER__SETJMP_LABEL
    __attribute__((__returns_twice__));
CESTER__EXTERN void cester__longjmp(void *buffer, int value) CESTER__LABEL("longjmp");
struct cester__jump_buffer {
  char bytes[512];
} __attribute__((__aligned__(16)));
#define CESTER__JUMP_BUFFER struct cester__jump_buffer
#define CESTER__SET_JUMP(buffer) cester__setjmp(&buffer, CESTER__NULL)
#define CESTER__LONG_JUMP cester__longjmp
#endif

/* The clean-up also runs if the statement is left by `return` or by an exception. */
#define CESTER__CATCH_AS(id, ...) CESTER__CATCH(id, __VA_ARGS__)
#define CESTER__CATCH(id, ...)                                                             \
  do {                                                                                     \
    CESTER__JUMP_BUFFER cester__target_##id;                                               \
    void *cester__outer_##id __attribute__((__cleanup__(cester__end_catch), __unused__)) = \
        cester__begin_catch(&cester__target_##id,                                          \
                            CESTER__CAST(cester__function, &CESTER__LONG_JUMP));           \
    if (CESTER__SET_JUMP(cester__target_##id) == 0) {                                      \
      __VA_ARGS__;                                                                         \
    }                                                                                      \
  } while (0)

#define CESTER__FIRST(first, ...) first
/* Chooses by whether the function's name is the only argument. */
#define CESTER__NO_MORE(alone) ~, alone
#define CESTER__IF_ALONE(alone, otherwise, ...) \
  CESTER__PICK(CESTER__SECOND(__VA_ARGS__, CESTER__NO_MORE(alone), ~), otherwise, ~)

#if defined(CESTER__SINGLE_HEADER)
#define CESTER__FAKE(f)                           \
  CESTER__STATIC_ASSERT(                          \
      0, CESTER_FAKE_is_not_in_the_single_header, \
      "CESTER_FAKE is not in the single header; build with `cester run` or cester_test")
#define CESTER__EXPECT(...) CESTER_FAKE_is_not_in_the_single_header_use_cester_run_or_cester_test
#elif defined(CESTER__PROBE_SIGNATURES)
/* The build looks for these names in the preprocessed file, and cuts out what it cannot compile. */
#ifdef __cplusplus
struct cester__probed_as_cplusplus;
#endif
#ifdef __clang__
struct cester__probed_by_clang;
#endif
#define CESTER__FAKE(f)                                                \
  __attribute__((__used__)) __typeof__(&f) cester__signature_##f = &f; \
  CESTER__EXTERN __typeof__(f) __real_##f;                             \
  struct cester__expectation_##f;                                      \
  extern int cester__end_of_fake
#define CESTER__EXPECT(role, source, f, ...) cester__expected_call(role, __VA_ARGS__)
#elif defined(CESTER__HAS_TYPES)
#include "fakes_matchers.h"
#include "fakes_typed.h"
#else
#include "fakes_editor.h"
#endif

#endif
