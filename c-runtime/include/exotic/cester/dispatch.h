/* Internal: the interface between the link step's generated code and the runtime. */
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

/* How the assembler spells the symbol of a C name. Apple's puts an underscore in front. */
#define CESTER__SPELL(prefix) #prefix
#define CESTER__PREFIX(prefix) CESTER__SPELL(prefix)
#define CESTER__SYMBOL(name) CESTER__PREFIX(__USER_LABEL_PREFIX__) name

#if defined(__GNUC__) && !defined(_WIN32)
/* `dlsym` is declared under a name of our own, so that nothing depends on feature macros. It is
 * weak because glibc before 2.34 keeps it in a library that the suite may not link. */
extern cester__function cester__dlsym(void *from, const char *name) __asm__(CESTER__SYMBOL("dlsym"))
    __attribute__((__weak__));
/* The next definition of a function in the order in which libraries are searched, or null. */
#define CESTER__DLSYM_NEXT(name) (cester__dlsym ? cester__dlsym((void *)-1L, name) : 0)
#endif

/* Where calls to one function go while one file runs. */
struct cester__route {
  /* Empty if it is for every file. A file's own route for the same slot comes later, and wins. */
  const char *source;
  const char *name;
  cester__function *slot;
  /* The mock that holds for the file, or null. */
  cester__function mock;
  /* The function that the file would call if it were linked alone and had no mock. */
  cester__function real;
  /* What the slot holds while the file's constructors run. */
  cester__function early;
  /* What the slot holds while no file runs, and for a file that has no route. */
  cester__function initial;
};

struct cester__file_id {
  const char *source;
  const char *id;
  /* Runs the constructors that are for this file alone, unless they have run. It may be null. */
  cester__function start;
  /* The file defines `malloc` or one of its kin, which could not take a checked block. */
  int has_own_allocator;
  /* Its cases may share state. Only its options block, when it runs, can say for sure. */
  int may_share_state;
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
/* Each of these two fails the case and ends it. */
CESTER__API void cester__no_real(const char *name);
CESTER__API void cester__unexpected_call(const char *name, const char *site);
/* Runs a file's constructors before `main`, with the slots as they would be if it were alone. */
CESTER__API void cester__start_early(const char *source);

/* Defines a function that stands in for one which nothing defines. A definition that the link step
 * could not see takes its place. */
#ifdef __ELF__
#define CESTER__YIELDING __attribute__((__weak__, __visibility__("default")))
#else
#define CESTER__YIELDING
#endif
#define CESTER__MISSING(function, name) \
  CESTER__YIELDING void function(void) { cester__no_real(name); }

CESTER__API void cester__hook_free(void *block);
CESTER__API void *cester__hook_realloc(void *block, size_t size, void *(*next)(void *, size_t));
CESTER__API void *cester__hook_malloc(size_t size, void *(*next)(size_t));
CESTER__API void *cester__hook_calloc(size_t count, size_t size, void *(*next)(size_t, size_t));
CESTER__API char *cester__hook_copy(char *copy);
/* Gives the address of the call that the next of these hooks is about. */
CESTER__API void cester__hook_caller(const void *address);
/* These two are told of a call after it has been made. Any of the blocks may be null. The second
 * returns whether it has moved a block that was tracked. */
CESTER__API void cester__hook_allocated(void *block, size_t size);
CESTER__API int cester__hook_resized(void *old_block, void *block, size_t size);

#endif
