/* Internal: the compile step includes this in each source that may be fortified. _FORTIFY_SOURCE
 * calls builtins, which a compiler replaces with code even under -fno-builtin. Here each becomes a
 * real call of the C library's checking function, which the link step can send to a mock. */
#if !defined(CESTER__FORTIFIED_H) && !defined(__ASSEMBLER__) && \
    (defined(__APPLE__) || defined(__gnu_linux__))
#define CESTER__FORTIFIED_H

#pragma GCC system_header

/* Some sources are compiled at -O0, where glibc would leave its checks out. gcc needs a little
 * optimisation to learn the sizes of buffers, and before version 12 this pragma undoes other flags.
 */
#if defined(CESTER__UNOPTIMISED) && defined(_FORTIFY_SOURCE) && !defined(__OPTIMIZE__)
#if defined(__clang__) || __GNUC__ >= 12
#define __OPTIMIZE__ 1
#else
#undef _FORTIFY_SOURCE
#endif
#if __GNUC__ >= 12
#pragma GCC optimize("Og", "no-ipa-pure-const", "no-ipa-reference")
#endif
#endif

#define CESTER__CHECKED_NAME(prefix, name) #prefix "__" #name "_chk"
#define CESTER__CHECKED_SYMBOL(prefix, name) CESTER__CHECKED_NAME(prefix, name)
#define CESTER__CHECKED(type, name, parameters)          \
  extern type cester__checked_##name parameters __asm__( \
      CESTER__CHECKED_SYMBOL(__USER_LABEL_PREFIX__, name));

/* clang knows these functions by their symbols too, so it must not see which one is called. */
#define CESTER__CALL_CHECKED(name)                                                         \
  __extension__({                                                                          \
    __typeof__(&cester__checked_##name) volatile cester__checked = cester__checked_##name; \
    cester__checked;                                                                       \
  })

CESTER__CHECKED(void *, memcpy, (void *, const void *, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(void *, memmove, (void *, const void *, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(void *, mempcpy, (void *, const void *, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(void *, memset, (void *, int, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(char *, stpcpy, (char *, const char *, __SIZE_TYPE__))
CESTER__CHECKED(char *, strcat, (char *, const char *, __SIZE_TYPE__))
CESTER__CHECKED(char *, strcpy, (char *, const char *, __SIZE_TYPE__))
CESTER__CHECKED(char *, stpncpy, (char *, const char *, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(char *, strncat, (char *, const char *, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(char *, strncpy, (char *, const char *, __SIZE_TYPE__, __SIZE_TYPE__))
CESTER__CHECKED(int, sprintf, (char *, int, __SIZE_TYPE__, const char *, ...))
CESTER__CHECKED(int, snprintf, (char *, __SIZE_TYPE__, int, __SIZE_TYPE__, const char *, ...))
CESTER__CHECKED(int, vsprintf, (char *, int, __SIZE_TYPE__, const char *, __builtin_va_list))
CESTER__CHECKED(int, vsnprintf,
                (char *, __SIZE_TYPE__, int, __SIZE_TYPE__, const char *, __builtin_va_list))

#define __builtin___memcpy_chk(...) CESTER__CALL_CHECKED(memcpy)(__VA_ARGS__)
#define __builtin___memmove_chk(...) CESTER__CALL_CHECKED(memmove)(__VA_ARGS__)
#define __builtin___mempcpy_chk(...) CESTER__CALL_CHECKED(mempcpy)(__VA_ARGS__)
#define __builtin___memset_chk(...) CESTER__CALL_CHECKED(memset)(__VA_ARGS__)
#define __builtin___stpcpy_chk(...) CESTER__CALL_CHECKED(stpcpy)(__VA_ARGS__)
#define __builtin___strcat_chk(...) CESTER__CALL_CHECKED(strcat)(__VA_ARGS__)
#define __builtin___strcpy_chk(...) CESTER__CALL_CHECKED(strcpy)(__VA_ARGS__)
#define __builtin___stpncpy_chk(...) CESTER__CALL_CHECKED(stpncpy)(__VA_ARGS__)
#define __builtin___strncat_chk(...) CESTER__CALL_CHECKED(strncat)(__VA_ARGS__)
#define __builtin___strncpy_chk(...) CESTER__CALL_CHECKED(strncpy)(__VA_ARGS__)
#define __builtin___sprintf_chk(...) CESTER__CALL_CHECKED(sprintf)(__VA_ARGS__)
#define __builtin___snprintf_chk(...) CESTER__CALL_CHECKED(snprintf)(__VA_ARGS__)
#define __builtin___vsprintf_chk(...) CESTER__CALL_CHECKED(vsprintf)(__VA_ARGS__)
#define __builtin___vsnprintf_chk(...) CESTER__CALL_CHECKED(vsnprintf)(__VA_ARGS__)

#endif
