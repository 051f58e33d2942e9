/* The C++ half of operands.h, with overloads and templates in place of the compiler's builtins. */
#ifndef CESTER__OPERANDS_HPP
#define CESTER__OPERANDS_HPP

extern "C++" {

template <int Code>
struct cester__tag {};
template <int Code>
inline int cester__code(cester__tag<Code> *) {
  return Code;
}

template <typename T>
inline cester__tag<0> *cester__tag_of(const T &) {
  return 0;
}
template <typename T>
inline int cester__number(const T &) {
  return 0;
}
template <typename T>
inline cester__tag<'p'> *cester__tag_of(T *) {
  return 0;
}

#define CESTER__NUMBER(T, code)                             \
  inline cester__tag<code> *cester__tag_of(T) { return 0; } \
  inline T cester__number(T value) { return value; }
CESTER__NUMBER(char, 'i')
CESTER__NUMBER(signed char, 'i')
CESTER__NUMBER(unsigned char, 'u')
CESTER__NUMBER(short, 'i')
CESTER__NUMBER(unsigned short, 'u')
CESTER__NUMBER(int, 'i')
CESTER__NUMBER(unsigned, 'u')
CESTER__NUMBER(long, 'i')
CESTER__NUMBER(unsigned long, 'u')
CESTER__NUMBER(cester__wide, 'i')
CESTER__NUMBER(cester__uwide, 'u')
CESTER__NUMBER(float, 'f')
CESTER__NUMBER(double, 'f')
CESTER__NUMBER(long double, 'f')

inline bool cester__is_number(int code) { return code != 0 && code != 'p'; }

/* Gives a bit for each order that a relation accepts: less, equal, greater and unordered. Any other
 * operator gives 0. */
inline int cester__orders_of(const char *op) {
  int or_equal = op[1] == '=' ? 2 : 0;
  if (op[1 + or_equal / 2] != '\0') return 0;
  return *op == '<'   ? 1 | or_equal
         : *op == '>' ? 4 | or_equal
         : *op == '=' ? or_equal
         : *op == '!' ? 13
                      : 0;
}

/* `cester__real<T>(x)` converts a number to `long double`. An object of a class is asked for a `T`
 * first. */
template <typename U>
struct cester__is_class {
  static const bool value = __is_class(U) || __is_union(U);
};
template <typename U, bool IsClass = cester__is_class<U>::value>
struct cester__operand {
  typedef long double real;
};
template <typename U>
struct cester__operand<U, true> {
  typedef long double real_of_class;
};
template <typename T, typename U>
inline typename cester__operand<U>::real cester__real(U value) {
  return (long double)value;
}
template <typename T, typename U>
inline typename cester__operand<U>::real_of_class cester__real(const U &object) {
  return (T) const_cast<U &>(object);
}

template <typename T>
inline int cester__recheck(int result, const char *op, const T &a, const T &b) {
  if (cester__code(cester__tag_of(a)) != 'f') return result;
  return cester__relation_holds(op, cester__number(a), cester__number(b), result);
}

/* A wide string would seem to end at its first zero byte. The compiler's error names the typedef.
 */
template <typename Letter>
struct cester__letter {
  typedef char the_operand_must_be_a_string_of_char[__alignof(Letter) == 1 ? 1 : -1];
};
template <>
struct cester__letter<void> {
  typedef char the_operand_must_be_a_string_of_char[1];
};
inline const char *cester__string(const char *text) { return text; }
template <typename Letter>
inline const char *cester__string(const volatile Letter *text) {
  (void)sizeof(typename cester__letter<Letter>::the_operand_must_be_a_string_of_char);
  return (const char *)text;
}
}

/* The operand stands in the branch that is not taken, so it gives its type and is not evaluated. */
#define CESTER__TYPE_OF(x) cester__code(true ? CESTER__NULL : cester__tag_of(CESTER__VALUE(x)))
/* The comma stops `NULL` from drawing a warning when it is passed as a number. */
#define CESTER__VALUE(x) (void(), (x))

#define CESTER__RECHECK cester__recheck
#define CESTER__NO_POINTER CESTER__NULL
#define CESTER__AS_ADDRESS(x) CESTER__CAST(const volatile void *, x)
#define CESTER__AS_STRING(x) cester__string(x)

#endif
