/* Internal: fakes as an editor sees them, without the types that the build finds. These forms check
 * the arguments and offer the fields. They do not link. */
#ifndef CESTER__FAKES_EDITOR_H
#define CESTER__FAKES_EDITOR_H

#define CESTER_ANY 0
#define CESTER_ANY_OF(type) (*(__typeof__(type) *)CESTER__UNPREPARED(0))
#define CESTER_SAVE(address) (*(address))
#define CESTER_BYTES(...) CESTER__ANY_POINTER(CESTER__UNPREPARED(0, __VA_ARGS__))
#define CESTER_OUT(...) CESTER_BYTES(__VA_ARGS__)
#define CESTER_POINTS_TO(...) CESTER_BYTES(__VA_ARGS__)
#define CESTER_SETS(...) CESTER_BYTES(__VA_ARGS__)
#define CESTER_SAME(pointer) (pointer)

#if defined(__cplusplus)

extern "C++" {
struct cester__any_pointer {
  template <typename T>
  operator T *() const;
};
struct cester__any_value {
  template <typename T>
  operator T() const;
};
template <typename T>
struct cester__storable {
  typedef T type;
};
template <>
struct cester__storable<void> {
  typedef char type;
};
#if __cplusplus >= 201103L
template <typename Result, typename... Parameters>
typename cester__storable<Result>::type cester__find_result(Result (*)(Parameters...));
template <typename Result, typename... Parameters>
typename cester__storable<Result>::type cester__find_result(Result (*)(Parameters..., ...));
#endif
}
#define CESTER__ANY_POINTER(x) ((void)(x), cester__any_pointer())
#define CESTER_WHERE(...) ((void)(__VA_ARGS__), cester__any_value())
#define CESTER__FIND_RESULT(f) typedef __typeof__(cester__find_result(&f)) cester__result_##f;

#elif defined(__clang__)

/* C can name a function's result type only through a call. An overload that takes anything lets us
 * try calls with more and more zeros, and see without an error which of them fits. */
struct cester__no_fit {
  char unused;
};
#define CESTER__TRY(call, otherwise)                                                             \
  __builtin_choose_expr(__builtin_types_compatible_p(__typeof__(call), struct cester__no_fit) || \
                            __builtin_types_compatible_p(__typeof__(call), void),                \
                        otherwise, call)
#define CESTER__TRY_FOUR(g, otherwise, ...)                 \
  CESTER__TRY(g(__VA_ARGS__),                               \
              CESTER__TRY(g(__VA_ARGS__, 0),                \
                          CESTER__TRY(g(__VA_ARGS__, 0, 0), \
                                      CESTER__TRY(g(__VA_ARGS__, 0, 0, 0), otherwise))))
/* If a parameter is a struct then no call fits, and `_Bool` takes any number or pointer. */
#define CESTER__TRY_ALL(g) \
  CESTER__TRY(g(), CESTER__TRY_FOUR(g, CESTER__TRY_FOUR(g, (_Bool)0, 0, 0, 0, 0, 0), 0))
#define CESTER__FIND_RESULT(f)                                                            \
  __typeof__(f) cester__call_##f __attribute__((__overloadable__, __enable_if__(1, ""))); \
  struct cester__no_fit cester__call_##f(...) __attribute__((__overloadable__));          \
  __extension__ typedef __typeof__(CESTER__TRY_ALL(cester__call_##f)) cester__result_##f;
#define CESTER__ANY_POINTER(x) (x)

#else

#define CESTER__FIND_RESULT(f) __extension__ typedef _Bool cester__result_##f;
#define CESTER__ANY_POINTER(x) (x)

#endif

#ifndef __cplusplus
#define CESTER_WHERE(predicate) __builtin_choose_expr(1, 0, predicate)
#endif

#define CESTER__FAKE(f)                    \
  CESTER__EXTERN __typeof__(f) __real_##f; \
  CESTER__FIND_RESULT(f)                   \
  CESTER_EXPECTATION(f) {                  \
    CESTER__RESPONSE_FIELDS(__typeof__(f)) \
    cester__result_##f returns;            \
  };                                       \
  CESTER__EXTERN CESTER_EXPECTATION(f) * CESTER_FAKE_needs_cester_run_or_cester_test_##f(int)

#define CESTER__EXPECT(role, source, f, ...) \
  CESTER__IF_ALONE(CESTER__WITH_ANY, CESTER__WITH_THESE, __VA_ARGS__)(__VA_ARGS__)
#define CESTER__WITH_ANY(f) CESTER_FAKE_needs_cester_run_or_cester_test_##f(0)
/* The call is never made. It goes through a pointer, which knows nothing of `nonnull`. */
#define CESTER__WITH_THESE(f, ...) \
  CESTER__WITH_CALL(f, CESTER__CAST(__typeof__(f) *, CESTER__NULL)(__VA_ARGS__))
#define CESTER__CHECKED(f, call) \
  CESTER_FAKE_needs_cester_run_or_cester_test_##f(0 ? (CESTER__CAST(void, call), 0) : 0)

#ifdef __cplusplus
#define CESTER__WITH_CALL CESTER__CHECKED
#else
/* Where `_Bool` stands in for the result type, the call shows the true one. The compiler's
 * classes from 12 on are structs and unions. */
#define CESTER__RESULT_OF(call)                                                                    \
  __typeof__(__builtin_choose_expr(__builtin_types_compatible_p(__typeof__(call), void), (_Bool)0, \
                                   call))
#define CESTER__WITH_CALL(f, call)                                                               \
  __builtin_choose_expr(__builtin_classify_type(*(CESTER__RESULT_OF(call) *)0) >= 12 &&          \
                            __builtin_types_compatible_p(cester__result_##f, _Bool),             \
                        CESTER__AS_FIELDS(f, CESTER__RESULT_OF(call), CESTER__CHECKED(f, call)), \
                        CESTER__CHECKED(f, call))
#define CESTER__AS_FIELDS(f, Result, pointer) \
  __extension__({                             \
    struct {                                  \
      CESTER__RESPONSE_FIELDS(__typeof__(f))  \
      Result returns;                         \
    } * cester__fields;                       \
    cester__fields = (void *)pointer;         \
  })
#endif

#endif
