/* The matchers as they are really compiled. Each stands as an argument of an expectation, where
 * `cester__parameter` is the parameter's type. It tells the runtime what to match, and gives a zero
 * to pass in its place.
 *
 * The compiler's class 5 holds pointers and arrays, 8 floating types and 13 unions. */
#ifndef CESTER__FAKES_MATCHERS_H
#define CESTER__FAKES_MATCHERS_H

/* This stands for the parameter's type in the arguments past the fixed ones. */
typedef const volatile void *cester__variable_parameter;

#define CESTER__VALUE_OF(T) (*CESTER__CAST(T *, CESTER__NULL))

/* What each language needs in order to ask about types. CESTER__POINTEE gives what a pointer or an
 * array leads to, and `void` for any other type. */
#ifdef __cplusplus

extern "C++" {
template <typename A, typename B>
struct cester__same {
  enum { value = 0 };
};
template <typename T>
struct cester__same<T, T> {
  enum { value = 1 };
};
template <bool is_first, typename A, typename B>
struct cester__choose : cester__type<A> {};
template <typename A, typename B>
struct cester__choose<false, A, B> : cester__type<B> {};

#if __cplusplus >= 201103L
template <typename T>
T *cester__as_pointer(T *);
void *cester__as_pointer(...);
template <typename T>
cester__type<T> cester__pointee_of(T *);

template <typename T>
auto cester__promote(T value) -> decltype(+value) {
  return +value;
}
inline double cester__promote(float value) { return static_cast<double>(value); }
inline void *cester__promote(decltype(nullptr)) { return nullptr; }

template <typename Parameter, typename Predicate>
int cester__ask(cester__function predicate, size_t, const void *argument) {
  return reinterpret_cast<Predicate>(predicate)(*static_cast<const Parameter *>(argument)) ? 1 : 0;
}
template <typename Parameter, typename Predicate>
void *cester__where(cester__expectation *making, Predicate predicate, const char *name) {
  void *zero =
      cester__use_predicate(making, reinterpret_cast<cester__function>(predicate), 0, name);
  cester__use_asker(making, cester__ask<Parameter, Predicate>);
  return zero;
}
#endif
}

#define CESTER__SAME(A, B) (cester__same<const volatile A *, const volatile B *>::value != 0)
#define CESTER__IS_CONST(T) (cester__same<const T *, T *>::value != 0)
#define CESTER__CHOOSE(is_first, A, B) typename cester__choose<(is_first), A, B>::cester__is
#define CESTER__POINTEE(T) \
  typename decltype(cester__pointee_of(cester__as_pointer(CESTER__VALUE_OF(T))))::cester__is
#define CESTER__TYPE_OF_VALUE(x) __typeof__(x)
#define CESTER__PROMOTE(name, x) auto name = cester__promote(x)

/* The plus makes a function of a lambda. */
#define CESTER_WHERE(...)                                                         \
  CESTER__MATCHER(                                                                \
      cester__parameter, , !CESTER__IS_VARIABLE, CESTER__WHERE_NEEDS_A_PARAMETER, \
      (cester__where<cester__parameter>(cester__making, +(__VA_ARGS__), #__VA_ARGS__)))
#define CESTER__DEFINE_ASKER(id)
#define CESTER__OFFER_ASKER(id)

#else

#define CESTER__SAME(A, B) __builtin_types_compatible_p(A, B)
#define CESTER__IS_CONST(T) __builtin_types_compatible_p(const T *, T *)
#define CESTER__CHOOSE(is_first, A, B) __typeof__(*__builtin_choose_expr(is_first, (A *)0, (B *)0))
#define CESTER__POINTEE(T) \
  __typeof__(*__builtin_choose_expr(__builtin_classify_type(*(T *)0) == 5, *(T *)0, (void *)0))
/* `__typeof__` refuses a bit-field, and the comma operator would turn an array into a pointer. */
#define CESTER__TYPE_OF_VALUE(x) \
  __typeof__(__builtin_choose_expr(__builtin_classify_type(x) == 5, (x), ((void)0, (x))))
#define CESTER__PROMOTE(name, x)                                           \
  __auto_type cester__written = ((void)0, (x));                            \
  CESTER__CHOOSE(CESTER__SAME(__typeof__(cester__written), float), double, \
                 __typeof__(1 ? cester__written : cester__written))        \
  name = cester__written

/* Only compiled code can pass a value of any type to a predicate, so each type of parameter has an
 * asker. CESTER_WHERE declares this name again, as 1, in the block of its argument. An asker that
 * no predicate needs is then left out of the program. */
enum { cester__is_asked = 0 };
#define CESTER__OFFER_ASKER(id) \
  if (cester__is_asked) cester__use_asker(cester__making, cester__ask_##id);
/* A predicate may add `const` to a pointer, which clang's sanitizer would take for another type. */
#ifdef __clang__
#define CESTER__CALLS_LOOSELY __attribute__((__no_sanitize__("function")))
#else
#define CESTER__CALLS_LOOSELY
#endif
#define CESTER__DEFINE_ASKER(id)                                                         \
  CESTER__INLINE CESTER__CALLS_LOOSELY int cester__ask_##id(                             \
      cester__function cester__predicate, size_t cester__size, const void *cester__at) { \
    cester__parameter_##id cester__value = *(const cester__parameter_##id *)cester__at;  \
    return cester__size == sizeof(int)                                                   \
               ? ((int (*)(cester__parameter_##id))cester__predicate)(cester__value)     \
               : ((_Bool(*)(cester__parameter_##id))cester__predicate)(cester__value);   \
  }
#define CESTER_WHERE(predicate)                                                                 \
  ((void)sizeof(enum {cester__is_asked = 1}),                                                   \
   CESTER__MATCHER(                                                                             \
       cester__parameter, typedef __typeof__((predicate)(CESTER__ZERO)) cester__answer;         \
       CESTER__STATIC_ASSERT(!CESTER__IS_VARIABLE, cester__no_parameter,                        \
                             CESTER__WHERE_NEEDS_A_PARAMETER);                                  \
       ,                                                                                        \
       (CESTER__SAME(cester__answer, int) || CESTER__SAME(cester__answer, _Bool)) &&            \
           (__builtin_classify_type(CESTER__ZERO) == 5 ||                                       \
            CESTER__SAME(__typeof__(*(predicate)), cester__answer(cester__parameter))),         \
       "CESTER_WHERE needs a function that takes the type of the parameter and returns int or " \
       "bool",                                                                                  \
       cester__use_predicate(cester__making, (cester__function)(predicate),                     \
                             sizeof(cester__answer), #predicate)))

#endif

#define CESTER__WHERE_NEEDS_A_PARAMETER "CESTER_WHERE cannot match a variable argument"

#define CESTER__ZERO CESTER__VALUE_OF(cester__parameter)
#define CESTER__IS_VARIABLE CESTER__SAME(cester__parameter, cester__variable_parameter)
/* glibc passes a socket's address as a transparent union of pointers. */
#define CESTER__TAKES_POINTER                    \
  (__builtin_classify_type(CESTER__ZERO) == 5 || \
   (__builtin_classify_type(CESTER__ZERO) == 13 && sizeof(cester__parameter) == sizeof(void *)))
#define CESTER__IS_PASSED_PLAINLY(x)  \
  (__builtin_classify_type(x) == 8 || \
   (__builtin_classify_type(x) <= 5 && sizeof(x) <= sizeof(cester__wide)))
#define CESTER__IS_BYTE_OR_VOID(T)                                                   \
  (CESTER__SAME(T, void) || CESTER__SAME(T, char) || CESTER__SAME(T, signed char) || \
   CESTER__SAME(T, unsigned char))
/* `Inner` is the CESTER__POINTEE of `T`, which for a function is the function itself. */
#define CESTER__IS_POINTER_TO(T, Inner) \
  CESTER__SAME(T, __typeof__(CESTER__CAST(Inner *, CESTER__NULL)))
#define CESTER__IS_ARRAY_OF(T, Inner) \
  (!CESTER__SAME(Inner, void) && !CESTER__SAME(T, Inner) && !CESTER__IS_POINTER_TO(T, Inner))

/* Gives a zero of type `T`. The declarations come first, so that the rest can use their names. */
#define CESTER__MATCHER(T, declarations, condition, complaint, use)                  \
  (*__extension__({                                                                  \
    declarations CESTER__STATIC_ASSERT(condition, cester__wrong_matcher, complaint); \
    CESTER__CAST(T *, use);                                                          \
  }))
#define CESTER__USE(matcher, bytes, size) \
  cester__use_matcher(cester__making, CESTER__MATCH_##matcher, bytes, size)

#define CESTER_ANY (*CESTER__CAST(cester__parameter *, CESTER__USE(ANY, CESTER__NULL, 0)))

#define CESTER_ANY_OF(type)                                                                \
  CESTER__MATCHER(cester__given, typedef __typeof__(type) cester__given;                   \
                  , CESTER__IS_VARIABLE || CESTER__SAME(cester__given, cester__parameter), \
                  "CESTER_ANY_OF needs the type of the parameter",                         \
                  CESTER__USE(ANY, CESTER__NULL, 0))

#define CESTER_SAME(pointer)                                                     \
  CESTER__MATCHER(cester__parameter, cester__parameter cester__held = (pointer); \
                  , __builtin_classify_type(CESTER__ZERO) == 5,                  \
                  "CESTER_SAME needs a pointer parameter",                       \
                  CESTER__USE(SAME, &cester__held, sizeof cester__held))

#define CESTER_BYTES(bytes, size)                             \
  CESTER__MATCHER(cester__parameter, , CESTER__TAKES_POINTER, \
                  "CESTER_BYTES needs a pointer parameter", CESTER__USE(BYTES, bytes, size))

/* The source may also be the address of an array, and any pointer may be copied over another. Types
 * that fit plainly are not looked into further, because they may be incomplete. */
#define CESTER_OUT(bytes, size)                                                                   \
  CESTER__MATCHER(                                                                                \
      cester__parameter, CESTER__STATIC_ASSERT(CESTER__TAKES_POINTER, cester__no_pointer,         \
                                               "CESTER_OUT needs a pointer parameter");           \
      typedef __typeof__(bytes) cester__given;                                                    \
      typedef CESTER__POINTEE(cester__given) cester__source;                                      \
      typedef CESTER__POINTEE(cester__parameter) cester__target;                                  \
      enum {cester__fits = CESTER__IS_BYTE_OR_VOID(cester__source) ||                             \
                           CESTER__IS_BYTE_OR_VOID(cester__target) ||                             \
                           CESTER__SAME(cester__source, cester__target)};                         \
      typedef CESTER__CHOOSE(cester__fits != 0, char *, cester__source) cester__from;             \
      typedef CESTER__CHOOSE(cester__fits != 0, char *, cester__target) cester__to;               \
      typedef CESTER__POINTEE(cester__from) cester__in_from;                                      \
      typedef CESTER__POINTEE(cester__to) cester__in_to;                                          \
      ,                                                                                           \
      CESTER__IS_ARRAY_OF(cester__from, cester__in_from)                                          \
          ? CESTER__IS_BYTE_OR_VOID(cester__in_from) || CESTER__SAME(cester__in_from, cester__to) \
          : CESTER__IS_POINTER_TO(cester__from, cester__in_from) &&                               \
                CESTER__IS_POINTER_TO(cester__to, cester__in_to),                                 \
      "CESTER_OUT needs the type that the parameter points at; CESTER_SETS converts a value to "  \
      "it",                                                                                       \
      CESTER__USE(OUT, bytes, size))

/* A variable argument is taken to have the type of the variable, so that must be a promoted one. */
#define CESTER_SAVE(address)                                                                       \
  CESTER__MATCHER(                                                                                 \
      cester__saved, typedef __typeof__(*(address)) cester__given;                                 \
      typedef CESTER__CHOOSE(CESTER__IS_VARIABLE, cester__given, cester__parameter) cester__saved; \
      ,                                                                                            \
      sizeof(CESTER__VALUE_OF(cester__given) = CESTER__VALUE_OF(cester__saved)) ==                 \
              sizeof(cester__saved) &&                                                             \
          (__builtin_classify_type(CESTER__VALUE_OF(cester__given)) == 8) ==                       \
              (__builtin_classify_type(CESTER__VALUE_OF(cester__saved)) == 8) &&                   \
          !(CESTER__IS_VARIABLE &&                                                                 \
            (sizeof(cester__given) < sizeof(int) || CESTER__SAME(cester__given, float))),          \
      "CESTER_SAVE needs a variable of the type of the parameter",                                 \
      CESTER__USE(SAVE, address, sizeof(cester__saved)))

/* The value is converted to the type that the parameter points at. It keeps its own type if that is
 * `void`, or if the value is an array of that type. An array cannot be copied, so its address is
 * held. */
#define CESTER__POINTEE_MATCHER(value, compared_as, condition, complaint)                         \
  CESTER__MATCHER(cester__parameter, typedef CESTER__TYPE_OF_VALUE(value) cester__given;          \
                  typedef CESTER__POINTEE(cester__given) cester__element;                         \
                  typedef CESTER__POINTEE(cester__parameter) cester__target;                      \
                  enum {cester__is_untyped = CESTER__SAME(cester__target, void)};                 \
                  enum {cester__is_array = CESTER__IS_ARRAY_OF(cester__given, cester__element) && \
                                           (cester__is_untyped != 0 ||                            \
                                            CESTER__SAME(cester__element, cester__target))};      \
                  typedef CESTER__CHOOSE(cester__is_untyped != 0 || cester__is_array != 0,        \
                                         cester__given, cester__target) cester__pointee;          \
                  CESTER__CHOOSE(cester__is_array != 0, const volatile void *, cester__pointee)   \
                      cester__held = (value);                                                     \
                  , condition, complaint,                                                         \
                  cester__use_pointee(cester__making, compared_as, &cester__held,                 \
                                      cester__is_array, sizeof(cester__pointee)))

#define CESTER_POINTS_TO(...)                                                \
  CESTER__POINTEE_MATCHER((__VA_ARGS__), CESTER__LAYOUT_OF(cester__pointee), \
                          CESTER__TAKES_POINTER, "CESTER_POINTS_TO needs a pointer parameter")
#define CESTER_SETS(...)                                                                   \
  CESTER__POINTEE_MATCHER(                                                                 \
      (__VA_ARGS__), CESTER__NULL,                                                         \
      CESTER__TAKES_POINTER && (CESTER__IS_VARIABLE || !CESTER__IS_CONST(cester__target)), \
      "CESTER_SETS needs a parameter that points at something which is not const")

#endif
