/* Internal: defines a function that jumps through a slot. It touches no argument, so it serves for
 * any signature, variadic ones too. */
#ifndef CESTER__TRAMPOLINE_H
#define CESTER__TRAMPOLINE_H

#if defined(__x86_64__)
#define CESTER__JUMP(slot) "jmp *" slot "(%rip)\n"
#elif defined(__i386__) && defined(__ELF__)
/* Position-independent, and keeps every register, since arguments may be passed in them. */
#define CESTER__JUMP(slot) \
  "push %eax\ncall 1f\n1: pop %eax\nmov " slot "-1b(%eax), %eax\nxchg %eax, (%esp)\nret\n"
#elif defined(__aarch64__)
#define CESTER__JUMP(slot) "adrp x16, " slot "\nldr x16, [x16, :lo12:" slot "]\nbr x16\n"
#elif defined(__arm__) && defined(__thumb__)
#define CESTER__MODE ".syntax unified\n.thumb\n.thumb_func\n"
#define CESTER__JUMP(slot)                                                            \
  "push {r0}\nldr r0, 2f\n1: add r0, pc\nldr r0, [r0]\nmov ip, r0\npop {r0}\nbx ip\n" \
  ".balign 4\n2: .word " slot " - (1b + 4)\n"
#else
#error "cester cannot route mocks on this processor; see docs/mocks.md for plain --wrap"
#endif

#ifndef CESTER__MODE
#define CESTER__MODE ""
#endif

#ifdef __ELF__
#define CESTER__SLOT __attribute__((__visibility__("hidden"), __used__)) cester__function
#define CESTER__TRAMPOLINE(name, slot)                                                           \
  __asm__(".pushsection .text\n.balign 8\n.globl " name "\n.type " name                          \
          ", %function\n" CESTER__MODE name ":\n" CESTER__JUMP(slot) ".size " name ", . - " name \
                                                                     "\n.popsection\n");
#else
#define CESTER__SLOT __attribute__((__used__)) cester__function
/* Windows. The pointer stands in for the one through which a function of a DLL is called. */
#define CESTER__TRAMPOLINE(name, slot)                                           \
  __asm__(".data\n.balign 8\n.globl cester__import" name "\ncester__import" name \
          ":\n"                                                                  \
          ".quad " name "\n.text\n.globl " name "\n" name ":\n" CESTER__JUMP(slot));
#endif

#endif
