/* Internal: the compile step includes this in a source whose calls its flags cannot all protect, so
 * that the link step can stop the build if one of them could miss a mock. */
#if !defined(CESTER__UNPROTECTED_H) && !defined(__ASSEMBLER__)
#define CESTER__UNPROTECTED_H

#pragma GCC system_header

#ifdef CESTER__UNPROTECTED_BUILTINS
static const char cester__unprotected_builtins[] __attribute__((__used__)) =
    "\1cester\37unprotected\0builtins";
#endif
#ifdef CESTER__UNPROTECTED_CALLS
static const char cester__unprotected_calls[] __attribute__((__used__)) =
    "\1cester\37unprotected\0calls";
#endif

#endif
