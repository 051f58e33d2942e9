/* The vendor's drivers and scheduler. Their code is built only for the chip. */
#ifndef HAL_H
#define HAL_H

#include "chip.h"

typedef enum { HAL_OK, HAL_BUSY } hal_status;

typedef struct {
  uint32_t pins;
  enum hal_edge { HAL_RISING, HAL_FALLING } edge;
} hal_interrupt;

hal_status hal_enable_interrupt(gpio_t *port, const hal_interrupt *settings);
hal_status hal_read_battery(uint16_t *millivolts);
void hal_sleep(uint32_t milliseconds);
void hal_uart_write(const void *bytes, uint32_t size);
__attribute__((noreturn)) void hal_reset(void);

#endif
