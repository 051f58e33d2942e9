/* Shows the values of an untyped C++ comparison when both are plain numbers. Anything else is
 * compared exactly as written, so that overloads and null pointer constants keep their meaning. */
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

/* `passes` has a bit for each order that the operator accepts: less, equal, greater, unordered. */
template <typename T>
inline void cester__compare_same(T a, T b, int passes, const char *message, const char *site) {
  int order = a < b ? 1 : a == b ? 2 : a > b ? 4 : 8;
  cester__check_values(order & passes, cester__code(cester__tag_of(a)), sizeof a, &a, &b, message,
                       site);
}

template <typename A, typename B>
inline void cester__compare(A a, B b, int passes, const char *message, const char *site) {
  cester__compare_same(true ? a : b, true ? b : a, passes, message, site);
}
}

/* The operand stands in the branch that is not taken: it gives its type and is not evaluated. */
#define CESTER__TYPE_OF(x) cester__code(true ? 0 : cester__tag_of(CESTER__VALUE(x)))
/* The comma stops `NULL` from drawing a warning as a number. */
#define CESTER__VALUE(x) ((void)0, (x))
#define CESTER__PASSES(op) ((0 op 1) + (1 op 1) * 2 + (1 op 0) * 4 + ((0 op 1) && (1 op 0)) * 8)
#define CESTER__COMPARE(a, op, b, message, site)                                             \
  (cester__is_number(CESTER__TYPE_OF(a)) && cester__is_number(CESTER__TYPE_OF(b))            \
       ? cester__compare(cester__number(CESTER__VALUE(a)), cester__number(CESTER__VALUE(b)), \
                         CESTER__PASSES(op), message, site)                                  \
       : cester__check_values(((a)op(b)) ? 1 : 0, 0, 0, 0, 0, message, site))

#endif
