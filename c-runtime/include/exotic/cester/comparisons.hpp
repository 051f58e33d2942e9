/* The C++ half of comparisons.h: it hands each operand to the runtime with its value intact. */
#ifndef CESTER__COMPARISONS_HPP
#define CESTER__COMPARISONS_HPP

/* Overloads widen each operand, because in C++98 a template does not accept an unnamed enum. */
extern "C++" {
#define CESTER__EXACTLY(From, To) \
  inline To cester__exact(From value) { return (To)value; }
CESTER__EXACTLY(int, cester__wide)
CESTER__EXACTLY(unsigned, cester__wide)
CESTER__EXACTLY(long, cester__wide)
CESTER__EXACTLY(unsigned long, cester__uwide)
CESTER__EXACTLY(cester__wide, cester__wide)
CESTER__EXACTLY(cester__uwide, cester__uwide)
CESTER__EXACTLY(double, long double)
CESTER__EXACTLY(long double, long double)
inline cester__uwide cester__exact(const volatile void *pointer) { return (size_t)pointer; }
#ifdef CESTER__HAS_INT128
CESTER__EXACTLY(__int128_t, long double)
CESTER__EXACTLY(__uint128_t, long double)
#endif

template <typename A, typename B>
inline void cester__integers(A a, B b, const char *site) {
  cester__check_integers((cester__wide)a, (cester__wide)b, site, ((A)-1 > 0) | ((B)-1 > 0) << 1);
}
template <typename A>
inline void cester__integers(A a, long double b, const char *site) {
  cester__check_truncated(a, b, site, 0);
}
template <typename B>
inline void cester__integers(long double a, B b, const char *site) {
  cester__check_truncated(a, b, site, 0);
}
inline void cester__integers(long double a, long double b, const char *site) {
  cester__check_truncated(a, b, site, 0);
}

#if __cplusplus >= 201103L
/* Of each set of overloads, the first that compiles is chosen, because 0 is an `int`. */
template <typename U>
inline auto cester__from_scalar(U value, int) -> decltype(cester__exact(value)) {
  return cester__exact(value);
}
template <typename U>
inline cester__wide cester__from_scalar(U value, long) {
  return (cester__wide)value;
}

template <typename T, typename U>
inline auto cester__from_object(U &object, int, int)
    -> decltype(cester__exact(object.operator T())) {
  return cester__exact(object.operator T());
}
template <typename T, typename U>
inline auto cester__from_object(U &object, int, long) -> decltype(cester__exact(+object)) {
  return cester__exact(+object);
}
template <typename T, typename U>
inline auto cester__from_object(U &object, long, long) -> decltype(cester__exact(T())) {
  return cester__exact((T)object);
}

/* A scalar is taken by value, since a constant member may have no address. An object may have no
 * copy. */
template <typename T, typename U, typename = typename cester__operand<U>::real>
inline auto cester__widen(U value) -> decltype(cester__from_scalar(value, 0)) {
  return cester__from_scalar(value, 0);
}
template <typename T, typename U, typename = typename cester__operand<U>::real_of_class>
inline auto cester__widen(const U &object)
    -> decltype(cester__from_object<T>(const_cast<U &>(object), 0, 0)) {
  return cester__from_object<T>(const_cast<U &>(object), 0, 0);
}

#define CESTER__INTEGERS(T, a, b, site) \
  CESTER__ASSERT(cester__integers(cester__widen<T>(a), cester__widen<T>(b), site))
#define CESTER__REALS(check, T, a, b, site) \
  CESTER__ASSERT(check(site, cester__real<T>(a), cester__real<T>(b)))
#else
#define CESTER__INTEGERS(T, a, b, site) \
  CESTER__ASSERT(cester__integers(cester__exact(a), cester__exact(b), site))
#define CESTER__REALS(check, T, a, b, site) \
  CESTER__ASSERT(check(site, CESTER__LONG_DOUBLE(T, a), CESTER__LONG_DOUBLE(T, b)))
#endif
}

#endif
