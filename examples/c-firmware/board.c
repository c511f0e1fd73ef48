#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>
#include <util/atomic.h>

static volatile uint16_t ticks;

ISR(TIMER0_COMP_vect) { ticks++; }

static int put_char(char c, FILE *stream) {
  if (c == '\n') put_char('\r', stream);
  loop_until_bit_is_set(UCSR1A, UDRE1);
  UDR1 = c;
  return 0;
}

static FILE serial = FDEV_SETUP_STREAM(put_char, NULL, _FDEV_SETUP_WRITE);

void board_init(void) {
  /* An LED lights when its pin is low. */
  PORTC = 0x7f & ~_BV(LED_POWER);
  DDRC = 0x7f;

  /* PD5 connects the PC to UART1, and PD6 the ZIG-100: never both. PD0 is START, with a pull-up. */
  PORTD = _BV(PD5) | _BV(PD4) | _BV(PD0);
  DDRD = _BV(PD6) | _BV(PD5) | _BV(PD4);

  /* 57142 bit/s. Assign UCSR1B whole: the boot loader leaves its receive interrupt switched on. */
  UBRR1H = 0;
  UBRR1L = 34;
  UCSR1A = _BV(U2X1);
  UCSR1B = _BV(RXEN1) | _BV(TXEN1);
  stdout = &serial;

  /* 16 MHz / 64 / 250 is one interrupt a millisecond. */
  OCR0 = 249;
  TCCR0 = _BV(WGM01) | _BV(CS02);
  TIMSK = _BV(OCIE0);
  sei();
}

void led_set(enum led led, bool on) {
  if (on) PORTC &= ~_BV(led);
  else PORTC |= _BV(led);
}

bool start_pressed(void) { return bit_is_clear(PIND, PD0); }

uint16_t millis(void) {
  uint16_t now;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { now = ticks; }
  return now;
}

void sleep_ms(uint16_t ms) {
  uint16_t began = millis();
  while ((uint16_t)(millis() - began) < ms) sleep_mode();
}

int key_poll(void) { return bit_is_set(UCSR1A, RXC1) ? UDR1 : -1; }
