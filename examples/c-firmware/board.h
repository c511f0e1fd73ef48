/* The CM-2+ as a C program sees it: LEDs, buttons, a clock, and stdio on the PC's serial port. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

/* The bits of port C. */
enum led { LED_POWER, LED_TXD, LED_RXD, LED_AUX, LED_MANAGE, LED_PROGRAM, LED_PLAY };

void board_init(void);
void led_set(enum led led, bool on);
bool start_pressed(void);

/* Milliseconds since board_init. It wraps round after a minute, so compare differences. */
uint16_t millis(void);
void sleep_ms(uint16_t ms);

/* The next key from the PC, or -1 if there is none. */
int key_poll(void);

#endif
