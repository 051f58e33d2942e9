/* Stands in for sdk/core.h on the host. It has the same guard, so the original is then skipped. */
#ifndef CORE_H
#define CORE_H

void core_disable_interrupts(void);
void core_enable_interrupts(void);

#endif
