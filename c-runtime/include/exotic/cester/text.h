/* The dialect's string helpers. */
#ifndef CESTER__TEXT_H
#define CESTER__TEXT_H

/* C suites take the address of these as `unsigned (*)(char *, char *)`; C++ ones pass literals. */
#ifdef __cplusplus
#define CESTER__STRING const char *
#else
#define CESTER__STRING char *
#endif

CESTER__API unsigned cester_string_equals(CESTER__STRING a, CESTER__STRING b);
CESTER__API unsigned cester_string_contains(CESTER__STRING text, CESTER__STRING part);
CESTER__API unsigned cester_string_starts_with(CESTER__STRING text, CESTER__STRING prefix);
CESTER__API unsigned cester_str_size(CESTER__STRING text);
CESTER__API void cester_ptr_to_str(char **out, void *pointer);
CESTER__API void cester_concat_str(char **out, const char *text);
CESTER__API void cester_concat_char(char **out, char letter);
CESTER__API void cester_concat_int(char **out, int number);

#define cester_sprintf1(buffer, size, format, a) sprintf(buffer, format, a)
#define cester_sprintf2(buffer, size, format, a, b) sprintf(buffer, format, a, b)
#define cester_sprintf3(buffer, size, format, a, b, c) sprintf(buffer, format, a, b, c)

#endif
