/* A lamp that a button turns on and off. */
#ifndef LAMP_H
#define LAMP_H

void lamp_init(void);
void lamp_button_interrupt(void);
void lamp_task(void);

#endif
