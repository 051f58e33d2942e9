/* The chip's registers. */
#ifndef CHIP_H
#define CHIP_H

#include <stdint.h>

#include "core.h"

typedef struct {
  volatile uint32_t input, output, pending;
} gpio_t;

#define GPIO_BASE 0x40020000u
#define GPIO ((gpio_t *)GPIO_BASE)

static inline void gpio_toggle(gpio_t *port, uint32_t pins) { port->output ^= pins; }

/* Writing a one clears that bit of the register, which plain memory would not do. */
static inline void gpio_acknowledge(gpio_t *port, uint32_t pins) { port->pending = pins; }

#endif
