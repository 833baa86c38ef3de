/* Where the shaft is and how fast it turns, from the encoder. */
#ifndef PW_MOTION_H
#define PW_MOTION_H

#include "setup.h"

typedef struct {
  /* The encoder's own reading, unwrapped. */
  int32_t turns;
  uint32_t reading;
  /* The estimate, in the motor's angle once a calibration is set. */
  uint32_t angle;
  float speed;
  /* The acceleration that the torque fed in does not explain: mostly load and friction. */
  float disturbance;
  float acceleration;
  /* The estimate, held to within a count of the encoder. */
  uint32_t commutation_angle;
  /* How long the shaft has stayed near `rest_reading`. */
  uint32_t rest_ticks;
  uint32_t rest_reading;

  pw_encoder_calibration calibration;
  bool started;
  uint64_t count_scale;
  float count_radians;
  float rest_radians;
  float period;
  float fastest;
  float angle_gain;
  float speed_gain;
  float disturbance_gain;
} pw_motion;

void pw_motion_init(pw_motion *motion, const pw_board *board);

/* Without a calibration the estimate follows the encoder's own angle, at a default bandwidth. */
void pw_motion_calibrate(pw_motion *motion, const pw_encoder_calibration *calibration);

void pw_motion_set_bandwidth(pw_motion *motion, float bandwidth);

/* `driven` is the acceleration that the motor's torque should have caused over the last period. */
void pw_motion_update(pw_motion *motion, uint32_t count, float driven);

/* The unwrapped reading as it is sampled: turns in fixed point, wrapping. */
static inline uint32_t pw_motion_position(const pw_motion *motion) {
  return (uint32_t)motion->turns << PW_WIRE_ANGLE_BITS | motion->reading >> (32 - PW_WIRE_ANGLE_BITS);
}

#endif
