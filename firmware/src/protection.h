/* The limits that hold whenever the bridge is on. */
#ifndef PW_PROTECTION_H
#define PW_PROTECTION_H

#include "capture.h"
#include "motion.h"

typedef struct {
  uint8_t code;
  /* Counted from 1, or 0. */
  uint8_t phase;
} pw_fault;

typedef struct {
  /* pw_poll zeroes this with each frame from the host. */
  volatile uint32_t silent_ticks;
  uint32_t watchdog_ticks;
  float trip_current;
  float trip_speed;

  /* The square of the current, over that of `heat_current`, through the thermal lag. */
  float heat[PW_MAX_PHASES];
  float heat_sums[PW_MAX_PHASES];
  float heat_scale;
  float heat_step;

  /* In closed loop, the travel in one window may differ from that in the last by no more than `most_jerk`. */
  uint32_t window_ticks;
  uint32_t window_left;
  uint32_t window_start;
  uint32_t windows_seen;
  int32_t last_travel;
  float most_jerk;
} pw_protection;

void pw_protection_init(pw_protection *protection, const pw_board *board);
void pw_protection_arm_test(pw_protection *protection, const pw_board *board, float trip_current, float trip_speed);
void pw_protection_arm_loop(pw_protection *protection, const pw_board *board, const pw_setup *setup,
                            const pw_tuning *tuning, const pw_motion *motion);

/* While the bridge is on. */
pw_fault pw_protection_check(pw_protection *protection, const pw_board *board, const pw_signals *signals,
                             const pw_motion *motion);

/* In every period. Returns a phase that is too hot, counted from 1, or 0. */
uint32_t pw_protection_update_heat(pw_protection *protection, uint32_t tick);

#endif
