/* Internal: what the link step's generated code and the library say to each other. */
#ifndef CESTER__DISPATCH_H
#define CESTER__DISPATCH_H

#include <stddef.h>

#ifndef CESTER__BASE_H
typedef void (*cester__function)(void);
#ifdef __cplusplus
#define CESTER__API extern "C"
#else
#define CESTER__API extern
#endif
#endif

/* Gives a function its true type. Passing it through a call keeps compilers from objecting. */
#define CESTER__AS(type, function) ((type)cester__unchanged(function))
#ifdef __GNUC__
static __inline__ cester__function cester__unchanged(cester__function function) { return function; }
#endif

/* Where calls to one function go while one file runs. */
struct cester__route {
  const char *source;
  const char *name;
  cester__function *slot;
  /* The file's mock and the file's own definition. Either may be null. */
  cester__function mock;
  cester__function own;
  /* What the slot holds for every other file. */
  cester__function real;
};

struct cester__file_id {
  const char *source;
  const char *id;
};

struct cester__suite {
  const char *name;
  const char *root;
  double timeout;
  int isolate;
  /* The code under test allocates through the `cester__hook_` functions. */
  int hooks_allocations;
  /* Each list is null, or ends with a null `source`. */
  const struct cester__file_id *ids;
  const struct cester__route *routes;
  /* Cases end with `_exit`, which would lose their line counts. Null without coverage. */
  cester__function reset_coverage;
  cester__function write_coverage;
};

CESTER__API const struct cester__suite *cester__suite(void);
CESTER__API int cester__main(int argc, char **argv);
CESTER__API void cester__watch_main(const char *source);
CESTER__API void cester__no_real(void);

CESTER__API void cester__hook_free(void *block);
CESTER__API void *cester__hook_realloc(void *block, size_t size, void *(*next)(void *, size_t));
/* For calls from shared libraries, which move a block and never own one. */
CESTER__API void *cester__hook_move(void *block, size_t size, void *(*next)(void *, size_t));
CESTER__API void *cester__hook_malloc(size_t size, void *(*next)(size_t));
CESTER__API void *cester__hook_calloc(size_t count, size_t size, void *(*next)(size_t, size_t));
CESTER__API char *cester__hook_copy(char *copy);

#endif
