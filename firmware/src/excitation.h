/* Open-loop tests: a list of segments, timed to the control period. */
#ifndef PW_EXCITATION_H
#define PW_EXCITATION_H

#include "bytes.h"
#include "phasewright.h"

typedef struct {
  uint8_t kind;
  /* The angle goes on from the segment before, not from `start_angle`. */
  bool continues;
  uint16_t floating;
  uint32_t ticks;
  uint32_t start_angle;
  float start_rate;
  float end_rate;
  float proportional;
  float integral;
  float cos[PW_MAX_PHASES];
  float sin[PW_MAX_PHASES];
} pw_segment;

/* A phase's current is gain·(the reading of `sensor` − offset). */
typedef struct {
  uint32_t sensor;
  float gain;
  float offset;
} pw_test_sensor;

typedef struct {
  uint32_t segment_count;
  uint32_t repeats;
  bool holds;
  float trip_current;
  float trip_speed;
  pw_test_sensor sensors[PW_MAX_PHASES];
} pw_test;

typedef struct {
  pw_segment segments[PW_MAX_SEGMENTS];
  pw_test test;
  /* A copy, so that the next test can be loaded while this one holds. */
  pw_segment playing;
  uint32_t next_segment;
  uint32_t tick;
  uint32_t angle;
  float measured[PW_MAX_PHASES];
  float integrals[PW_MAX_PHASES];
} pw_excitation;

pw_result pw_excitation_read_segments(pw_excitation *excitation, pw_reader *reader, const pw_board *board);

void pw_excitation_read_test(const pw_excitation *excitation, pw_test *test, pw_reader *reader, const pw_board *board);

void pw_excitation_start(pw_excitation *excitation, const pw_test *test, bool from_hold);

/* Moves on to the segment that is due. False once the last has ended. */
bool pw_excitation_advance(pw_excitation *excitation);

/* Calibrates this period's readings. Returns a phase beyond the test's current limit, counted from 1, or 0. */
uint32_t pw_excitation_measure(pw_excitation *excitation, const pw_board *board, const pw_sensors *sensors);

/* Plays one period. Returns the phases that are driven. */
uint32_t pw_excitation_play(pw_excitation *excitation, const pw_board *board, const pw_sensors *sensors,
                            float *currents, float *voltages);

#endif
