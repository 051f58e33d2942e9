/* Internal: fakes as they are really compiled. For each fake `f`, the build has defined
 * CESTER__FAKE_f and the other macros of templates/probe, which hand its types to the macros here.
 */
#ifndef CESTER__FAKES_TYPED_H
#define CESTER__FAKES_TYPED_H

/* Older compilers only warn of a pointer where a number belongs. That must not pass in `returns`,
 * which stands outside our macros, so the errors stay on for the rest of the file. */
#ifdef __cplusplus
#define CESTER__STRICT_CONVERSIONS
#else
#define CESTER__STRICT_CONVERSIONS                     \
  _Pragma("GCC diagnostic error \"-Wint-conversion\"") \
      _Pragma("GCC diagnostic error \"-Wincompatible-pointer-types\"")
#endif

/* In C++, a `noexcept` function has another type than its fake, and converts to it. */
#ifdef __cplusplus
#define CESTER__CALLED_ALIKE(Function, f) sizeof(static_cast<Function *>(&f))
#else
#define CESTER__CALLED_ALIKE(Function, f) __builtin_types_compatible_p(Function, __typeof__(f))
#endif

/* What an expectation takes for a `va_list`, so that only CESTER_ANY fits. */
struct cester__only_CESTER_ANY_matches_a_va_list {
  char unused;
};

/* An argument passes through a function, so that it is converted and checked as in a real call. */
#define CESTER__PARAMETER_TYPE(id, Type)                                                \
  __extension__ typedef Type cester__parameter_##id;                                    \
  CESTER__INLINE void cester__argument_##id(struct cester__expectation *cester__making, \
                                            cester__parameter_##id cester__value) {     \
    cester__add_argument(cester__making, &cester__value);                               \
  }                                                                                     \
  CESTER__DEFINE_ASKER(id)
#define CESTER__ARGUMENT(id, x)                                      \
  {                                                                  \
    typedef cester__parameter_##id cester__parameter CESTER__UNUSED; \
    cester__argument_##id(cester__making, x);                        \
    CESTER__OFFER_ASKER(id)                                          \
  }
/* The variable arguments are taken here and not in the build's macros, where gcc would place an
 * error in generated code. */
#define CESTER__ALL_ARGUMENTS(f, ...) \
  CESTER__ARGUMENTS_##f(__VA_ARGS__) CESTER__MORE(CESTER__REST_##f(__VA_ARGS__))
#define CESTER__MORE(...) CESTER__MORE_AS(__VA_ARGS__)
#define CESTER__MORE_AS(takes, ...) CESTER__MORE_##takes(__VA_ARGS__)
#define CESTER__NO_ARGUMENTS(f, end)

/* An argument past the fixed ones has the type that the compiler would pass it as. */
#define CESTER__VARIABLE_ARGUMENT(x)                                                     \
  {                                                                                      \
    typedef cester__variable_parameter cester__parameter CESTER__UNUSED;                 \
    CESTER__PROMOTE(cester__passed, x);                                                  \
    typedef __typeof__(cester__passed) cester__promoted;                                 \
    CESTER__STATIC_ASSERT(CESTER__IS_PASSED_PLAINLY(CESTER__VALUE_OF(cester__promoted)), \
                          cester__wrong_argument,                                        \
                          "a variable argument must be a number or a pointer");          \
    cester__add_variable_argument(cester__making, CESTER__LAYOUT_OF(cester__promoted),   \
                                  &cester__passed);                                      \
  }
/* These take the arguments past the fixed ones, and then a `~`. */
#define CESTER__MORE_FIXED(end)
#define CESTER__MORE_VARIADIC(...)                                                           \
  CESTER__JOIN(CESTER__MORE_,                                                                \
               CESTER__FOURTEENTH(__VA_ARGS__, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, ~)) \
  (__VA_ARGS__)
#define CESTER__FOURTEENTH(a, b, c, d, e, f, g, h, i, j, k, l, m, it, ...) it
#define CESTER__MORE_0(end)
#define CESTER__MORE_1(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_0(__VA_ARGS__)
#define CESTER__MORE_2(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_1(__VA_ARGS__)
#define CESTER__MORE_3(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_2(__VA_ARGS__)
#define CESTER__MORE_4(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_3(__VA_ARGS__)
#define CESTER__MORE_5(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_4(__VA_ARGS__)
#define CESTER__MORE_6(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_5(__VA_ARGS__)
#define CESTER__MORE_7(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_6(__VA_ARGS__)
#define CESTER__MORE_8(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_7(__VA_ARGS__)
#define CESTER__MORE_9(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_8(__VA_ARGS__)
#define CESTER__MORE_10(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_9(__VA_ARGS__)
#define CESTER__MORE_11(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_10(__VA_ARGS__)
#define CESTER__MORE_12(x, ...) CESTER__VARIABLE_ARGUMENT(x) CESTER__MORE_11(__VA_ARGS__)

/* Only `cester_expect` must be given its arguments. */
#define CESTER__EXPECTED_ALONE(f) ~, CESTER__ALL_ARGUMENTS
/* Only `cester_fault` refers to the real function, which need not exist otherwise. */
#define CESTER__FALLIBLE_STEP(f) \
  ~, cester__use_real(cester__making, CESTER__CAST(cester__function, __real_##f));

#define CESTER__EXPECT(role, source, f, ...)                                                   \
  CESTER__EXPECT_WITH(role, source, f,                                                         \
                      CESTER__IF_ALONE(CESTER__PICK(role##_ALONE(f), CESTER__NO_ARGUMENTS, ~), \
                                       CESTER__ALL_ARGUMENTS, __VA_ARGS__)(__VA_ARGS__, ~))
/* It ends in an assignment, because that draws no warning when its value is not used. The end of
 * its site shows the compile step which functions the object has expectations of. */
#define CESTER__EXPECT_WITH(role, source, f, ...)                                                  \
  __extension__({                                                                                  \
    struct cester__expectation *cester__making = cester__begin_expectation(                        \
        &cester__fake_##f, role, CESTER__SITE("..", "", source, "", "\0of " #f), __func__);        \
    CESTER_EXPECTATION(f) * cester__made CESTER__UNUSED;                                           \
    __VA_ARGS__                                                                                    \
    CESTER__PICK(role##_STEP(f), , ~)                                                              \
    cester__made = CESTER__CAST(CESTER_EXPECTATION(f) *, cester__end_expectation(cester__making)); \
  })

/* The build writes this for `target = value`, if a result has a `const` member. */
#ifdef __cplusplus
#define CESTER__AUTO auto
#else
#define CESTER__AUTO __auto_type
#endif
#define CESTER__STORE(target, ...)                                                                \
  __extension__({                                                                                 \
    CESTER__AUTO cester__into = &(target);                                                        \
    __typeof__(*cester__into) cester__stored = __VA_ARGS__;                                       \
    __builtin_memcpy(CESTER__CAST(void *, cester__into), &cester__stored, sizeof cester__stored); \
  })

/* The parts of a fake that depend on whether it returns a VALUE or NOTHING. */

#define CESTER__RETURNS_VALUE(Result) Result returns;
#define CESTER__RETURNS_NOTHING(Result)
#define CESTER__RESULT_VALUE(f) \
  __builtin_offsetof(CESTER_EXPECTATION(f), returns), sizeof(cester__result_##f)
#define CESTER__RESULT_NOTHING(f) 0, 0
#define CESTER__STORAGE_VALUE(Result) Result value;
#define CESTER__STORAGE_NOTHING(Result)
#define CESTER__FINISH_VALUE(Result, call) \
  if (cester__calls) {                     \
    Result cester__given = call;           \
    cester__jump_out(cester__jump);        \
    return cester__given;                  \
  }                                        \
  return cester__result.value
#define CESTER__FINISH_NOTHING(Result, call) \
  if (cester__calls) call, cester__jump_out(cester__jump)
/* C++ demands an initialiser if the result has a `const` member. */
#ifdef __cplusplus
#define CESTER__UNSET = {0}
#else
#define CESTER__UNSET
#endif

/* The parts that depend on whether its parameters are FIXED or VARIADIC. C cannot pass variable
 * arguments on, so the registers and the stack that hold them are passed on as words and reals. */

#define CESTER__OPEN_FIXED(last)
#define CESTER__OPEN_VARIADIC(last)     \
  struct cester__variadic cester__rest; \
  __builtin_va_list cester__list;       \
  __builtin_va_start(cester__list, last);
#define CESTER__LIST_FIXED CESTER__NULL
#define CESTER__LIST_VARIADIC &cester__list
#define CESTER__READ_FIXED
#define CESTER__READ_VARIADIC                                            \
  if (cester__calls) cester__read_variadic(&cester__rest, cester__list); \
  __builtin_va_end(cester__list);
#define CESTER__EIGHT(array, at)                                                        \
  array[at], array[at + 1], array[at + 2], array[at + 3], array[at + 4], array[at + 5], \
      array[at + 6], array[at + 7]
#define CESTER__PASS_FIXED(...) (__VA_ARGS__)
#define CESTER__PASS_VARIADIC(...)                                                          \
  (__VA_ARGS__, CESTER__EIGHT(cester__rest.words, 0), CESTER__EIGHT(cester__rest.words, 8), \
   CESTER__EIGHT(cester__rest.words, 16), CESTER__EIGHT(cester__rest.words, 24),            \
   CESTER__EIGHT(cester__rest.reals, 0))

/* `Callee` is the type of `calls`. `types` is a list in parentheses, as are those below. */
#define CESTER__DECLARE_FAKE(f, gives, Result, parameters, Callee, types, never_returns)       \
  __extension__ typedef Result cester__result_##f;                                             \
  __extension__ typedef cester__result_##f cester__function_##f parameters;                    \
  typedef Callee cester__callee_##f;                                                           \
  CESTER__EXTERN __typeof__(f) __real_##f;                                                     \
  CESTER__EXTERN cester__function_##f __wrap_##f;                                              \
  CESTER_EXPECTATION(f){CESTER__RESPONSE_FIELDS(Callee)                                        \
                            CESTER__RETURNS_##gives(cester__result_##f)};                      \
  static const struct cester__layout *const cester__parameters_##f[] = {CESTER__ALL_OF types}; \
  static const struct cester__fake cester__fake_##f = {#f, CESTER__HERE("CESTER_FAKE"),        \
                                                       cester__parameters_##f,                 \
                                                       CESTER__RESULT_##gives(f), never_returns};

/* To the link step and to CESTER_MOCK_CALLS, a fake is an ordinary mock. `symbol` differs from the
 * name if the declaration has an `asm` label. */
#define CESTER__DEFINE_FAKE(f, symbol, gives, takes, parameters, addresses, arguments, last)     \
  CESTER__NOTE("mock", #f, symbol)                                                               \
  __extension__ cester__result_##f __wrap_##f parameters {                                       \
    const volatile void *const cester__arguments[] = {CESTER__ALL_OF addresses};                 \
    union {                                                                                      \
      char none;                                                                                 \
      CESTER__STORAGE_##gives(cester__result_##f)                                                \
    } cester__result CESTER__UNSET;                                                              \
    const char *cester__jump;                                                                    \
    cester__function_##f *cester__calls;                                                         \
    CESTER__OPEN_##takes(last) cester__mock_called(#f);                                          \
    cester__calls =                                                                              \
        CESTER__CAST(cester__function_##f *,                                                     \
                     cester__answer_call(&cester__fake_##f, cester__arguments,                   \
                                         CESTER__LIST_##takes, &cester__result, &cester__jump)); \
    CESTER__READ_##takes CESTER__FINISH_##gives(cester__result_##f,                              \
                                                cester__calls CESTER__PASS_##takes arguments);   \
  }

/* The check stands here so that its error is traced to the user's line. It takes their semicolon.
 */
#define CESTER__FAKE(f)                                                     \
  CESTER__STRICT_CONVERSIONS CESTER__FAKE_##f CESTER__STATIC_ASSERT(        \
      CESTER__CALLED_ALIKE(cester__callee_##f, f), cester__cannot_fake_##f, \
      "`" #f "` cannot be faked: its calling convention or its types cannot be copied")

#endif
