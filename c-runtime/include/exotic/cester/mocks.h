/* A mock is a function called `__wrap_f`. The link step finds its mark, gives it a name of its own
 * and routes calls to it while its file runs. */
#ifndef CESTER__MOCKS_H
#define CESTER__MOCKS_H

CESTER__API void cester__mock_called(const char *signature);
CESTER__API unsigned cester__mock_calls(const char *name, const char *site);
CESTER__API void cester__mock_switch(const char *name, int on, const char *site);

#define CESTER_MOCK_CALLS(name) cester__mock_calls(#name, CESTER__HERE("CESTER_MOCK_CALLS"))
#define CESTER_MOCK_OFF(name) cester__mock_switch(#name, 0, CESTER__HERE("CESTER_MOCK_OFF"))
#define CESTER_MOCK_ON(name) cester__mock_switch(#name, 1, CESTER__HERE("CESTER_MOCK_ON"))

/* A mock has the real function's parameters, whether it wants them or not. */
#if defined(__GNUC__) && !defined(__TINYC__)
#define CESTER__QUIET                                                                     \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wunused-parameter\"") \
      _Pragma("GCC diagnostic ignored \"-Wredundant-decls\"")
#define CESTER__LOUD _Pragma("GCC diagnostic pop")
#else
#define CESTER__QUIET
#define CESTER__LOUD
#endif

#define CESTER__MOCK_ON(text, type, plain, real, wrap, off) \
  CESTER__RECORD("mock", text, 0, "")                       \
  CESTER__EXTERN type plain;                                \
  CESTER__EXTERN type real;                                 \
  CESTER__EXTERN type wrap;                                 \
  type wrap {                                               \
    cester__mock_called(text);                              \
    {
#define CESTER__MOCK_OFF(text, type, plain, real, wrap, off) \
  CESTER__EXTERN type real;                                  \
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

/* The expander's form. The parentheses keep a libc macro of the same name out of the way. */
#define CESTER__MOCK(name, parameters, type)                                           \
  CESTER__QUIET CESTER__CALL(CESTER__MOCK_FORM,                                        \
                             (#name, type, (name)parameters, __real_##name parameters, \
                              __wrap_##name parameters, cester__off_##name parameters))
#define CESTER__MOCK_END \
  }                      \
  }                      \
  CESTER__LOUD

/* While this macro expands, allocations.h leaves `malloc` and its kin as they are. */
#define CESTER__AS_IS(nothing, ...) nothing##__VA_ARGS__

#define CESTER__MOCK_WHOLE(nothing, signature, type)                                 \
  CESTER__QUIET CESTER__CALL(CESTER__MOCK_FORM,                                      \
                             (#signature, type, CESTER__AS_IS(, nothing##signature), \
                              __real_##signature, __wrap_##signature, cester__off_##signature))
#define CESTER__MOCK_BODY(nothing, signature, type, ...) \
  CESTER__MOCK_WHOLE(, nothing##signature, type) __VA_ARGS__ CESTER__MOCK_END
#define CESTER__MOCK_VALUE(nothing, signature, type, ...)            \
  CESTER__MOCK_WHOLE(, nothing##signature, type) return __VA_ARGS__; \
  CESTER__MOCK_END

#define CESTER_MOCK_FUNCTION(...) CESTER__MOCK_BODY(, ##__VA_ARGS__)
#define CESTER_MOCK_SIMPLE_FUNCTION(...) CESTER__MOCK_VALUE(, ##__VA_ARGS__)

#endif
