/* Internal: descriptions of types, by which the runtime compares and shows any value.
 *
 * The build defines CESTER__HAS_TYPES, and an editor sees the file without it. A macro that needs a
 * type leaves a note of it in the object's debugging information. Once the object is compiled, the
 * build reads the notes and writes the descriptions into the object's table. */
#ifndef CESTER__TYPES_H
#define CESTER__TYPES_H

enum cester__kind {
  CESTER__SIGNED,
  CESTER__UNSIGNED,
  CESTER__REAL,
  CESTER__POINTER,
  CESTER__TEXT_POINTER,
  /* An array of `char`. */
  CESTER__TEXT_ARRAY,
  CESTER__ARRAY,
  CESTER__STRUCT,
  CESTER__UNION,
  /* A `va_list`, which is never looked into. */
  CESTER__OPAQUE
};

/* A table holds only 32-bit words, so no packing pragma or ABI flag can move a field. Its format is
 * described in codegen/types/table.ts. */
struct cester__layout {
  /* An `enum cester__kind`. */
  unsigned kind;
  unsigned size;
  /* The type is plain `char`, so its values are shown as characters too. */
  unsigned is_character;
  /* How many elements, members or enumerators it has. Their descriptions follow this one. */
  unsigned count;
};

/* `entry` is the address of a note's entry in its table. */
CESTER__API const struct cester__layout *cester__noted_layout(size_t entry);

#ifdef CESTER__HAS_TYPES

/* The build makes this section longer, so a sanitizer must not guard the end of the array. gcc
 * leaves a variable alone if it has a section of its own. */
#ifdef __clang__
__attribute__((__no_sanitize__("address")))
#endif
#if defined(__APPLE__)
__attribute__((__section__("__TEXT,__cester_types")))
#elif defined(__ELF__)
__attribute__((__section__(".rodata.cester_types")))
#else
__attribute__((__section__(".rdata$cester_types")))
#endif
static const unsigned cester__table[1] CESTER__UNUSED = {0};

/* It is a number, because the compiler believes that the table has only one word. */
#ifdef __cplusplus
#define CESTER__ENTRY(number) (reinterpret_cast<size_t>(cester__table) + 4 * number)
#else
#define CESTER__ENTRY(number) ((size_t)cester__table + 4 * number)
#endif

/* A note is a variable whose type is a function with one parameter for each type. clang's optimiser
 * may drop the description of an automatic variable, and gcc compiles a static one more slowly. */
#ifdef __clang__
#define CESTER__NOTE_TYPES(name, ...) \
  static void (*const name)(__VA_ARGS__) CESTER__UNUSED = CESTER__NULL
#else
#define CESTER__NOTE_TYPES(name, ...) void (*name)(__VA_ARGS__) CESTER__UNUSED
#endif

/* The layouts of a fake's parameters are known before the compile, and are in a table of their own.
 */
#define CESTER__FAKE_LAYOUT(index)            \
  CESTER__CAST(const struct cester__layout *, \
               CESTER__CAST(const void *, cester__fake_table + index))

/* Gives the layout of a type, inside a function. */
#define CESTER__LAYOUT_OF(Type) CESTER__LAYOUT_AT(__COUNTER__, Type)
#define CESTER__LAYOUT_AT(number, Type) CESTER__LAYOUT_AS(number, Type)
#define CESTER__LAYOUT_AS(number, Type)                 \
  __extension__({                                       \
    CESTER__NOTE_TYPES(cester__types_##number, Type *); \
    cester__noted_layout(CESTER__ENTRY(number));        \
  })

#endif

/* Has no definition, so a file that the build did not prepare fails to link and says why. */
CESTER__EXTERN void *cester_fakes_and_assert_eq_need_cester_run_or_cester_test(int, ...);
#define CESTER__UNPREPARED cester_fakes_and_assert_eq_need_cester_run_or_cester_test

#endif
