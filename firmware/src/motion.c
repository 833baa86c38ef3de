#include "motion.h"

/* In radians a control period. */
#define DEFAULT_BANDWIDTH 0.05f
#define FASTEST_STEP 3.0f
/* A shaft at rest stays within this many counts, or within this angle on a fine encoder. */
#define REST_COUNTS 2.5f
#define REST_RADIANS 0.002f
#define SCALE_BITS 24

void pw_motion_init(pw_motion *motion, const pw_board *board) {
  const uint32_t counts = board->encoder_counts_per_turn;
  motion->period = 1.0f / board->control_rate_hz;
  motion->fastest = FASTEST_STEP * board->control_rate_hz;
  motion->count_scale = counts ? ((uint64_t)1 << (32 + SCALE_BITS)) / counts : 0;
  motion->count_radians = counts ? PW_TWO_PI / (float)counts : 0.0f;
  motion->rest_radians = pw_max(REST_COUNTS * motion->count_radians, REST_RADIANS);
  pw_motion_calibrate(motion, 0);
}

/* Puts all three poles of the observer at the bandwidth. */
void pw_motion_set_bandwidth(pw_motion *motion, float bandwidth) {
  const float step = bandwidth * motion->period;
  const float decay = step / (1.0f + 0.5f * step);
  const float pole = 1.0f - decay;
  motion->angle_gain = 1.0f - pole * pole * pole;
  motion->speed_gain = 1.5f * decay * decay * (1.0f + pole) / motion->period;
  motion->disturbance_gain = decay * decay * decay / (motion->period * motion->period);
}

static uint32_t calibrated(const pw_encoder_calibration *calibration, uint32_t reading) {
  const float error = calibration->eccentricity_cos * pw_rough_sin(reading + PW_QUARTER_TURN) +
                      calibration->eccentricity_sin * pw_rough_sin(reading);
  const uint32_t angle = reading - pw_small_angle(error) - calibration->offset;
  return calibration->reversed ? 0u - angle : angle;
}

void pw_motion_calibrate(pw_motion *motion, const pw_encoder_calibration *calibration) {
  const bool was_reversed = motion->calibration.reversed;
  motion->calibration = calibration ? *calibration : (pw_encoder_calibration){0};
  if (motion->calibration.reversed != was_reversed) motion->speed = -motion->speed;
  motion->angle = calibrated(&motion->calibration, motion->reading);
  motion->disturbance = 0.0f;
  pw_motion_set_bandwidth(motion, DEFAULT_BANDWIDTH / motion->period);
}

static void follow_reading(pw_motion *motion, uint32_t reading) {
  const bool forward = (int32_t)(reading - motion->reading) >= 0;
  if (forward != (reading >= motion->reading)) motion->turns += forward ? 1 : -1;
  motion->reading = reading;
  if (pw_abs(pw_radians(reading - motion->rest_reading)) > motion->rest_radians) {
    motion->rest_reading = reading;
    motion->rest_ticks = 0;
  } else if (motion->rest_ticks < UINT32_MAX) {
    motion->rest_ticks++;
  }
}

void pw_motion_update(pw_motion *motion, uint32_t count, float driven) {
  const uint32_t reading = (uint32_t)(count * motion->count_scale >> SCALE_BITS);
  const uint32_t measured = calibrated(&motion->calibration, reading);
  if (!motion->started) {
    motion->started = true;
    motion->reading = reading;
    motion->angle = measured;
  }
  follow_reading(motion, reading);

  const float predicted_speed = motion->speed + (driven + motion->disturbance) * motion->period;
  const float mean_speed = pw_limit(0.5f * (motion->speed + predicted_speed), motion->fastest);
  const float error = pw_radians(measured - motion->angle - pw_small_angle(mean_speed * motion->period));
  const float left = (1.0f - motion->angle_gain) * error;
  motion->angle = measured - pw_small_angle(0.5f * left) * 2u;
  motion->speed = pw_limit(predicted_speed + motion->speed_gain * error, motion->fastest);
  motion->disturbance += motion->disturbance_gain * error;
  motion->acceleration = driven + motion->disturbance;
  motion->commutation_angle = measured - pw_small_angle(pw_limit(left, motion->count_radians));
}
