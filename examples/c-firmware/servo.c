#include "servo.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

#include "board.h"

enum { DO_PING = 1, DO_READ = 2, DO_WRITE = 3 };
enum { STATUS_BYTES = 6, FIRST_DATA_BYTE = 5, REPLY_MS = 3 };

static volatile uint8_t reply[STATUS_BYTES + 2];
static volatile uint8_t received;

/* A byte comes every 160 cycles, which is too fast to poll for beside other work. */
ISR(USART0_RX_vect) {
  uint8_t byte = UDR0;
  if (received < sizeof reply) reply[received++] = byte;
}

/* The bus is one line for both ways: PE2 switches the driver on, and PE3 the receiver. */
static void talk(void) { PORTE = (PORTE & ~_BV(PE3)) | _BV(PE2); }
static void listen(void) { PORTE = (PORTE & ~_BV(PE2)) | _BV(PE3); }

void servo_init(void) {
  listen();
  DDRE |= _BV(PE2) | _BV(PE3);
  UBRR0H = 0;
  UBRR0L = 1;
  UCSR0A = _BV(U2X0);
  UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
}

static void put(uint8_t byte) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    UDR0 = byte;
    UCSR0A |= _BV(TXC0); /* Writing 1 clears it. */
  }
}

static bool exchange(uint8_t id, uint8_t instruction, const uint8_t *params, uint8_t count, uint8_t data_bytes) {
  uint8_t sum = id + count + 2 + instruction;
  talk();
  put(0xff);
  put(0xff);
  put(id);
  put(count + 2);
  put(instruction);
  for (uint8_t i = 0; i < count; i++) {
    put(params[i]);
    sum += params[i];
  }
  put(~sum);
  /* Turning the line round any sooner would cut off the checksum. */
  loop_until_bit_is_set(UCSR0A, TXC0);
  received = 0;
  listen();

  uint8_t length = STATUS_BYTES + data_bytes;
  for (uint16_t began = millis(); received < length;)
    if ((uint16_t)(millis() - began) > REPLY_MS) return false;
  sum = 0;
  for (uint8_t i = 2; i < length; i++) sum += reply[i];
  return reply[0] == 0xff && reply[1] == 0xff && reply[2] == id && sum == 0xff;
}

bool servo_ping(uint8_t id) { return exchange(id, DO_PING, 0, 0, 0); }

bool servo_read(uint8_t id, uint8_t address, uint8_t size, uint16_t *value) {
  const uint8_t params[] = {address, size};
  if (!exchange(id, DO_READ, params, 2, size)) return false;
  *value = reply[FIRST_DATA_BYTE] | (size == 2 ? reply[FIRST_DATA_BYTE + 1] << 8 : 0);
  return true;
}

bool servo_write(uint8_t id, uint8_t address, uint8_t size, uint16_t value) {
  const uint8_t params[] = {address, value & 0xff, value >> 8};
  return exchange(id, DO_WRITE, params, 1 + size, 0);
}
