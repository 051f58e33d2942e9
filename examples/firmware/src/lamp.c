#include "lamp.h"

#include "hal.h"

enum { BUTTON = 0x01, LAMP = 0x20, LOWEST_MILLIVOLTS = 3000 };

static volatile unsigned presses;

void lamp_init(void) {
  hal_interrupt settings = {BUTTON, HAL_FALLING};
  if (hal_enable_interrupt(GPIO, &settings) != HAL_OK) hal_reset();
}

void lamp_button_interrupt(void) {
  gpio_acknowledge(GPIO, BUTTON);
  presses++;
}

static unsigned take_presses(void) {
  core_disable_interrupts();
  unsigned count = presses;
  presses = 0;
  core_enable_interrupts();
  return count;
}

void lamp_task(void) {
  for (;;) {
    uint16_t millivolts;
    if (take_presses() % 2) gpio_toggle(GPIO, LAMP);
    if (hal_read_battery(&millivolts) == HAL_OK && millivolts < LOWEST_MILLIVOLTS) {
      GPIO->output &= ~(uint32_t)LAMP;
    }
    hal_sleep(50);
  }
}
