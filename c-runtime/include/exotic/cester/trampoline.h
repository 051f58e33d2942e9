/* Internal: defines a function that jumps through a slot. It touches no argument, so it serves for
 * any signature, variadic ones too. */
#ifndef CESTER__TRAMPOLINE_H
#define CESTER__TRAMPOLINE_H

#include "dispatch.h"

#if defined(__x86_64__)
#define CESTER__JUMP(slot) "jmp *" slot "(%rip)\n"
#elif defined(__i386__) && defined(__ELF__)
/* This is position-independent, and keeps every register, since arguments may be passed in them. */
#define CESTER__JUMP(slot) \
  "push %eax\ncall 1f\n1: pop %eax\nmov " slot "-1b(%eax), %eax\nxchg %eax, (%esp)\nret\n"
#elif defined(__aarch64__) && defined(__APPLE__)
#define CESTER__JUMP(slot) "adrp x16, " slot "@PAGE\nldr x16, [x16, " slot "@PAGEOFF]\nbr x16\n"
#elif defined(__aarch64__)
#define CESTER__JUMP(slot) "adrp x16, " slot "\nldr x16, [x16, :lo12:" slot "]\nbr x16\n"
#elif defined(__arm__) && defined(__thumb__)
#define CESTER__MODE ".syntax unified\n.thumb\n.thumb_func\n"
#define CESTER__JUMP(slot)                                                            \
  "push {r0}\nldr r0, 2f\n1: add r0, pc\nldr r0, [r0]\nmov ip, r0\npop {r0}\nbx ip\n" \
  ".balign 4\n2: .word " slot " - (1b + 4)\n"
#elif defined(__arm__)
#define CESTER__MODE ".arm\n"
#define CESTER__JUMP(slot) "ldr ip, 2f\n1: ldr ip, [pc, ip]\nbx ip\n2: .word " slot " - (1b + 8)\n"
#elif defined(__riscv) && __riscv_xlen == 32
#define CESTER__JUMP(slot) "lw t1, " slot "\njr t1\n"
#elif defined(__riscv)
#define CESTER__JUMP(slot) "ld t1, " slot "\njr t1\n"
#endif
#ifndef CESTER__MODE
#define CESTER__MODE ""
#endif

#ifdef __ELF__
#define CESTER__TRAMPOLINE(name, slot)                                                           \
  __asm__(".pushsection .text\n.balign 8\n.globl " name "\n.type " name                          \
          ", %function\n" CESTER__MODE name ":\n" CESTER__JUMP(slot) ".size " name ", . - " name \
                                                                     "\n.popsection\n");
#else
#define CESTER__TRAMPOLINE(name, slot) \
  __asm__(".text\n.balign 8\n.globl " name "\n" name ":\n" CESTER__JUMP(slot));
#endif

#ifdef _WIN32
#define CESTER__HIDDEN
#else
#define CESTER__HIDDEN __attribute__((__visibility__("hidden")))
#endif

/* Clang's assembler takes a name that is not ASCII only in quotes. */
#ifdef __clang__
#define CESTER__IN_ASSEMBLY(name) "\"" name "\""
#else
#define CESTER__IN_ASSEMBLY(name) name
#endif

#ifndef CESTER__JUMP
/* The first use gives the error and then brings back the first definition, so there is no second.
 */
#define CESTER__SLOT(variable, initial, name) cester__function variable;
#pragma push_macro("CESTER__SLOT")
#undef CESTER__SLOT
#define CESTER__SLOT(variable, initial, name)                                          \
  _Pragma("GCC error \"mocks, fakes and stubs need an x86, Arm or RISC-V processor\"") \
      _Pragma("pop_macro(\"CESTER__SLOT\")") cester__function variable;
#else
/* Defines `variable`, and a function with the symbol `name` that jumps to where it points. */
#define CESTER__SLOT(variable, initial, name)                    \
  extern cester__function variable CESTER__HIDDEN;               \
  __attribute__((__used__)) cester__function variable = initial; \
  CESTER__TRAMPOLINE(CESTER__IN_ASSEMBLY(CESTER__SYMBOL(name)), CESTER__SYMBOL(#variable))
#endif

/* Stands in for the pointer through which Windows code calls a function of a DLL. */
#define CESTER__POINTER(variable, target) \
  extern cester__function variable;       \
  cester__function variable = target;

#ifndef _WIN32
/* Points a slot at a shared library's function, whose name the program has taken for its own. */
__attribute__((__unused__)) static void cester__find_next(cester__function *slot,
                                                          const char *name) {
  cester__function next = CESTER__DLSYM_NEXT(name);
  if (next) *slot = next;
}

/* glibc runs `.preinit_array` before the constructors of shared libraries, which may already call
 * through a slot. Other systems ignore it, and have the constructor. */
#ifdef __ELF__
#define CESTER__AT_LOAD(function)                                                                 \
  static void function(void) __attribute__((__constructor__(101)));                               \
  __attribute__((__used__, __section__(".preinit_array"))) static cester__function function##_0 = \
      function;                                                                                   \
  static void function(void)
#else
#define CESTER__AT_LOAD(function) __attribute__((__constructor__)) static void function(void)
#endif
#endif

#endif
