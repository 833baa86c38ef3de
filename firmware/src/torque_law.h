/* The outer half of the control law: the torque to make. */
#ifndef PW_TORQUE_LAW_H
#define PW_TORQUE_LAW_H

#include "motion.h"

/* The torque moves by at most the design's outermost level in this many control periods. */
#define PW_TORQUE_SLEW_PERIODS 20

typedef struct {
  uint8_t mode;
  bool sinusoidal;
  /* A torque or a speed, by the mode. */
  float target;
} pw_run;

typedef struct {
  float torque;
  float most_step;
  /* The load that the observer finds beyond the tuning's. */
  float extra_load;
  /* How much of the braking torque the bus voltage leaves room for, from 0 to 1. */
  float braking_share;
  /* The bus voltage when the bridge was switched on. */
  float idle_bus_voltage;
} pw_torque_law;

typedef struct {
  const pw_board *board;
  const pw_setup *setup;
  const pw_tuning *tuning;
  const pw_table *table;
  /* Of the shaft, at the end of the period in which this answer is put out. */
  uint32_t angle;
  float speed;
  float bus_voltage;
  float period;
} pw_law_inputs;

void pw_torque_law_start(pw_torque_law *law, const pw_setup *setup, float bus_voltage);

float pw_cogging_at(const pw_setup *setup, uint32_t angle);

/* `load` is what the observer takes load and dry friction to be. */
float pw_torque_law_update(pw_torque_law *law, const pw_law_inputs *inputs, const pw_run *run, float cogging,
                           float load);

#endif
