/* Dynamixel Protocol 1.0 on UART0, at 1 Mbit/s. Each call says whether the servo answered. */
#ifndef SERVO_H
#define SERVO_H

#include <stdbool.h>
#include <stdint.h>

enum { MODEL_NUMBER = 0, GOAL_POSITION = 30, MOVING_SPEED = 32, PRESENT_POSITION = 36, PRESENT_VOLTAGE = 42, MOVING = 46 };

void servo_init(void);
bool servo_ping(uint8_t id);
/* `size` is 1 or 2 bytes. */
bool servo_read(uint8_t id, uint8_t address, uint8_t size, uint16_t *value);
bool servo_write(uint8_t id, uint8_t address, uint8_t size, uint16_t value);

#endif
