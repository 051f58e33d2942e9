/* The processor's own instructions. Only a compiler for Arm can assemble them. */
#ifndef CORE_H
#define CORE_H

static inline void core_disable_interrupts(void) { __asm__ volatile("cpsid i" : : : "memory"); }
static inline void core_enable_interrupts(void) { __asm__ volatile("cpsie i" : : : "memory"); }

#endif
