/* Finds the servos and reads their registers. On a key or START, it nudges the first one and brings it back. */
#include <stdio.h>

#include "board.h"
#include "servo.h"

enum { LAST_ID = 30, NO_SERVO = 255 };
/* About 9 degrees, slowly: little enough for a joint of an assembled robot. */
enum { NUDGE = 30, SPEED = 64, CENTRE = 512, MOVE_MS = 2000 };

static uint8_t list_servos(void) {
  uint8_t first = NO_SERVO;
  for (uint8_t id = 0; id <= LAST_ID; id++) {
    uint16_t model, decivolts;
    if (!servo_ping(id) || !servo_read(id, MODEL_NUMBER, 2, &model) || !servo_read(id, PRESENT_VOLTAGE, 1, &decivolts))
      continue;
    printf("ID %u: model %u, %u.%u V\n", id, model, decivolts / 10, decivolts % 10);
    if (first == NO_SERVO) first = id;
  }
  return first;
}

static void blink(uint8_t times) {
  for (uint8_t i = 0; i < 2 * times; i++) {
    led_set(LED_AUX, i % 2 == 0);
    sleep_ms(100);
  }
}

static bool move(uint8_t id, uint16_t goal) {
  uint16_t moving = 1, position;
  if (!servo_write(id, MOVING_SPEED, 2, SPEED) || !servo_write(id, GOAL_POSITION, 2, goal)) return false;
  for (uint16_t began = millis(); moving && (uint16_t)(millis() - began) < MOVE_MS;) {
    sleep_ms(20);
    if (!servo_read(id, MOVING, 1, &moving)) return false;
  }
  if (!servo_read(id, PRESENT_POSITION, 2, &position)) return false;
  printf("ID %u is at %u\n", id, position);
  return true;
}

static bool nudge(uint8_t id) {
  uint16_t home;
  if (!servo_read(id, PRESENT_POSITION, 2, &home)) return false;
  /* Towards the middle of its travel, and so away from its stops. */
  return move(id, home > CENTRE ? home - NUDGE : home + NUDGE) && move(id, home);
}

int main(void) {
  board_init();
  servo_init();
  printf("Hello from C\n");
  uint8_t id = list_servos();
  blink(3);
  if (id == NO_SERVO) printf("No servo answers\n");
  else printf("Press m or START to move ID %u\n", id);
  for (;;) {
    sleep_ms(10);
    if (id != NO_SERVO && (key_poll() == 'm' || start_pressed())) printf(nudge(id) ? "Done\n" : "The servo was lost\n");
  }
}
