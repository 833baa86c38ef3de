/* A set-up image, checked and indexed for the control law. */
#ifndef PW_SETUP_H
#define PW_SETUP_H

#include "bytes.h"
#include "phasewright.h"
#include "series.h"

typedef union {
  uint8_t bytes[PW_IMAGE_BYTES];
  pw_word words[PW_IMAGE_BYTES / 4];
} pw_image;

typedef struct {
  float speed_gain;
  float inertia;
  float load_torque;
  float speed_bandwidth;
  float current_bandwidth;
  float observer_bandwidth;
} pw_tuning;

typedef struct {
  bool reversed;
  uint32_t offset;
  float eccentricity_cos;
  float eccentricity_sin;
} pw_encoder_calibration;

typedef struct {
  float resistance;
  uint32_t sensor;
  float sensor_gain;
  float sensor_offset;
  float sensor_noise;
  float inductance[PW_MAX_PHASES];
} pw_phase;

/* Each level is its torque and then a bundle of currents. A table that the image lacks has no levels. */
typedef struct {
  const pw_word *levels;
  uint32_t level_count;
  uint32_t level_words;
  uint32_t terms;
  /* A bit for each phase that carries current. */
  uint32_t conducting;
  float least_torque;
  float most_torque;
} pw_table;

/* A cogging term is its order, its amplitude and its angle at zero: amplitude·sin(order·θm + angle). */
#define PW_COGGING_WORDS 3u

typedef struct {
  pw_tuning tuning;
  uint32_t pole_pairs;
  uint32_t open_phases;
  bool senses_current;
  float current_limit;
  float current_min;
  float top_speed;
  /* The free motor's, or 0. */
  float motor_inertia;
  float viscous;
  float coulomb;
  float dead_time_volts;
  pw_encoder_calibration encoder;
  pw_phase phases[PW_MAX_PHASES];
  const pw_word *back_emf;
  uint32_t back_emf_terms;
  const pw_word *cogging;
  uint32_t cogging_terms;
  pw_table tables[PW_IMAGE_ROLE_FALLBACK + PW_MAX_PHASES];
} pw_setup;

/* Trusts nothing in the image. The set-up points into it, and is of use only after PW_RESULT_OK. */
pw_result pw_setup_load(pw_setup *setup, const pw_image *image, uint32_t length, const pw_board *board);

void pw_tuning_read(pw_tuning *tuning, pw_reader *reader, const pw_board *board);

/* Checks the numbers of one table, and its currents against the set-up's limits and winding. */
pw_result pw_table_check(const pw_table *table, const pw_setup *setup, float current_min, const pw_board *board);

static inline const pw_word *pw_level(const pw_table *table, uint32_t index) {
  return table->levels + index * table->level_words;
}

#endif
