/* Internal: the compile step includes this in each source that gcc may warn about. gcc checks the
 * formats of these functions only while they are builtins, because glibc does not ask it to. The
 * declarations are inside a function, so that they put no name in the source's scope. */
#if !defined(CESTER__FORMATS_H) && !defined(__ASSEMBLER__) && !defined(__cplusplus) && \
    defined(__gnu_linux__) && __STDC_HOSTED__
#define CESTER__FORMATS_H

#pragma GCC system_header

#define CESTER__TAKES_FORMAT(kind, at, first) __attribute__((__format__(kind, at, first)))

struct _IO_FILE;

/* A project may use the command line to give these names to functions of its own. */
static __inline__ void cester__declare_formats(void) {
#if !defined(printf) && !defined(fprintf) && !defined(sprintf)
  extern int printf(const char *, ...) CESTER__TAKES_FORMAT(__printf__, 1, 2);
  extern int fprintf(struct _IO_FILE *, const char *, ...) CESTER__TAKES_FORMAT(__printf__, 2, 3);
  extern int sprintf(char *, const char *, ...) CESTER__TAKES_FORMAT(__printf__, 2, 3);
#endif
#if !defined(scanf) && !defined(fscanf) && !defined(sscanf)
  extern int scanf(const char *, ...) CESTER__TAKES_FORMAT(__scanf__, 1, 2);
  extern int fscanf(struct _IO_FILE *, const char *, ...) CESTER__TAKES_FORMAT(__scanf__, 2, 3);
  extern int sscanf(const char *, const char *, ...) CESTER__TAKES_FORMAT(__scanf__, 2, 3);
#endif
}

#endif
