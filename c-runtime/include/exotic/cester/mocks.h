/* Defines mocks. A mock of `f` is a function called `__wrap_f`. The link step finds its record and
 * routes calls of `f` to it while a case of its file runs. */
#ifndef CESTER__MOCKS_H
#define CESTER__MOCKS_H

CESTER__API void cester__mock_called(const char *signature);
CESTER__API unsigned cester__mock_calls(const char *name, const char *site);
CESTER__API void cester__mock_switch(const char *name, int on, const char *site);

#define CESTER_MOCK_CALLS(name) cester__mock_calls(#name, CESTER__HERE("CESTER_MOCK_CALLS"))
/* The prefix tells the link step that this file needs the real function too. */
#define CESTER_MOCK_OFF(name) \
  cester__mock_switch(&("\1cester\37off\0" #name)[12], 0, CESTER__HERE("CESTER_MOCK_OFF"))
#define CESTER_MOCK_ON(name) cester__mock_switch(#name, 1, CESTER__HERE("CESTER_MOCK_ON"))

/* Accepts that some calls of `f` may miss its mock or fake, where the build would otherwise stop.
 */
#define CESTER_ALLOW_BYPASS(f) CESTER__BYPASS(__COUNTER__, f)
#define CESTER__BYPASS(number, f) CESTER__BYPASS_AS(number, #f)
#if defined(__GNUC__) && !defined(__TINYC__)
#define CESTER__BYPASS_AS(number, name)                                   \
  static const char cester__bypass_##number[] __attribute__((__used__)) = \
      "\1cester\37bypass"                                                 \
      "\0" name
#else
#define CESTER__BYPASS_AS(number, name) struct cester__bypass_##number
#endif

/* _FORTIFY_SOURCE gives these three functions one symbol, so a mock of one would get the calls of
 * all. */
#if defined(_SETJMP_H) && defined(__USE_FORTIFY_LEVEL) && __USE_FORTIFY_LEVEL > 0
#define CESTER__PLAIN_JUMP(name)                                        \
  CESTER__EXTERN void cester__plain_##name(jmp_buf, int) __asm__(#name) \
      __attribute__((__noreturn__));
CESTER__PLAIN_JUMP(siglongjmp)
CESTER__PLAIN_JUMP(_longjmp)
#define siglongjmp(point, value) cester__plain_siglongjmp(point, value)
#define _longjmp(point, value) cester__plain__longjmp(point, value)
#ifndef __cplusplus
CESTER__PLAIN_JUMP(longjmp)
#define longjmp(point, value) cester__plain_longjmp(point, value)
#endif
#endif

/* A mock declares the real function again, and has its parameters whether it uses them or not. */
#if defined(__GNUC__) && !defined(__TINYC__)
#define CESTER__MOCK_WARNINGS_OFF                                                         \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wunused-parameter\"") \
      _Pragma("GCC diagnostic ignored \"-Wredundant-decls\"")                             \
          _Pragma("GCC diagnostic ignored \"-Wmissing-noreturn\"")
#define CESTER__MOCK_END _Pragma("GCC diagnostic pop")
#else
#define CESTER__MOCK_WARNINGS_OFF
#define CESTER__MOCK_END
#endif

/* A mock has the linkage of the function that it replaces, and the link step matches them up. The
 * single header relies on the linker's `--wrap`, which knows only C names. */
#ifdef CESTER__SINGLE_HEADER
#define CESTER__MOCK_LINKAGE CESTER__EXTERN
#else
#define CESTER__MOCK_LINKAGE extern
#endif

/* Each of these two opens two blocks, so that a C89 body can start with declarations. */
#define CESTER__MOCK_ON(text, type, plain, real, wrap, off) \
  CESTER__NOTE("mock", text, "")                            \
  CESTER__MOCK_LINKAGE type plain;                          \
  CESTER__MOCK_LINKAGE type real;                           \
  CESTER__MOCK_LINKAGE type wrap;                           \
  type wrap {                                               \
    cester__mock_called(text);                              \
    {
#define CESTER__MOCK_OFF(text, type, plain, real, wrap, off) \
  CESTER__MOCK_LINKAGE type real;                            \
  CESTER__INLINE type off {                                  \
    {
/* CESTER_NO_MOCK is read where the mock stands, since suites define it after the include too. */
#define CESTER__MOCK_IF_CESTER_NO_MOCK CESTER__MOCK_ON
#define CESTER__MOCK_IF_1 CESTER__MOCK_OFF
#define CESTER__MOCK_IF_ CESTER__MOCK_OFF
#define CESTER__MOCK_WHEN(value) CESTER__MOCK_IF_##value
#define CESTER__MOCK_GIVEN(value) CESTER__MOCK_WHEN(value)
#define CESTER__MOCK_FORM CESTER__MOCK_GIVEN(CESTER_NO_MOCK)
#define CESTER__CALL(form, arguments) form arguments

/* The expander writes this, the body, two closing braces and CESTER__MOCK_END. With the braces in
 * the user's file, the compiler warns there of a missing `return`. The parentheses around `name`
 * keep a libc macro of that name from expanding. */
#define CESTER__MOCK(name, parameters, type)                                       \
  CESTER__MOCK_WARNINGS_OFF CESTER__CALL(                                          \
      CESTER__MOCK_FORM, (#name, type, (name)parameters, __real_##name parameters, \
                          __wrap_##name parameters, cester__off_##name parameters))

/* The expander writes this instead if the function may be declared further down. In C++ it leaves
 * that declaration to set the linkage, and declares `__real_name` twice in its place. */
#ifdef __cplusplus
#define CESTER__EARLY_MOCK(name, parameters, type)                                         \
  CESTER__MOCK_WARNINGS_OFF CESTER__CALL(                                                  \
      CESTER__MOCK_FORM, (#name, type, __real_##name parameters, __real_##name parameters, \
                          __wrap_##name parameters, cester__off_##name parameters))
#else
#define CESTER__EARLY_MOCK CESTER__MOCK
#endif

/* While this macro expands, allocations.h leaves `malloc` and the other allocators alone. */
#define CESTER__AS_IS(nothing, ...) nothing##__VA_ARGS__

#define CESTER__MOCK_WHOLE(nothing, signature, type)                             \
  CESTER__MOCK_WARNINGS_OFF CESTER__CALL(                                        \
      CESTER__MOCK_FORM, (#signature, type, CESTER__AS_IS(, nothing##signature), \
                          __real_##signature, __wrap_##signature, cester__off_##signature))
#define CESTER__MOCK_BODY(nothing, signature, type, ...)     \
  CESTER__MOCK_WHOLE(, nothing##signature, type) __VA_ARGS__ \
  }                                                          \
  }                                                          \
  CESTER__MOCK_END
#define CESTER__MOCK_VALUE(nothing, signature, type, ...)            \
  CESTER__MOCK_WHOLE(, nothing##signature, type) return __VA_ARGS__; \
  }                                                                  \
  }                                                                  \
  CESTER__MOCK_END

#define CESTER_MOCK_FUNCTION(...) CESTER__FORM(MOCK_FUNCTION) CESTER__MOCK_BODY(, ##__VA_ARGS__)
#define CESTER_MOCK_SIMPLE_FUNCTION(...) \
  CESTER__FORM(MOCK_SIMPLE_FUNCTION) CESTER__MOCK_VALUE(, ##__VA_ARGS__)

#endif
