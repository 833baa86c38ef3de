#include "torque_law.h"

/* In torque mode, driving fades out between these shares of the top speed. */
#define GOVERNOR_START 1.02f
#define GOVERNOR_END 1.12f
/* Braking fades out between these shares of the way from the idle bus voltage to the trip. */
#define BUS_FADE_START 0.25f
#define BUS_FADE_END 0.65f
#define BRAKING_RECOVERY_SECONDS 0.05f
/* A stop uses at least this share of the speed estimate's bandwidth as its gain. */
#define BRAKE_GAIN_SHARE 0.05f

void pw_torque_law_start(pw_torque_law *law, const pw_setup *setup, float bus_voltage) {
  const pw_table *design = &setup->tables[PW_IMAGE_ROLE_DESIGN];
  const float most_step = pw_max(design->most_torque, -design->least_torque) * (1.0f / PW_TORQUE_SLEW_PERIODS);
  *law = (pw_torque_law){.most_step = most_step, .braking_share = 1.0f, .idle_bus_voltage = bus_voltage};
}

float pw_cogging_at(const pw_setup *setup, uint32_t angle) {
  const pw_word *end = setup->cogging + PW_COGGING_WORDS * setup->cogging_terms;
  float torque = 0.0f;
  for (const pw_word *term = setup->cogging; term != end; term += PW_COGGING_WORDS) {
    torque += term[1].number * pw_rough_sin(term[0].bits * angle + term[2].bits);
  }
  return torque;
}

static float fade(float value, float start, float end) {
  if (value <= start) return 1.0f;
  return value < end ? (end - value) / (end - start) : 0.0f;
}

static float hold_speed(pw_torque_law *law, const pw_law_inputs *inputs, float target, float load) {
  const pw_tuning *tuning = inputs->tuning;
  /* The sign is the target's, so that too high a load in the tuning cannot keep a stopping shaft turning. */
  const float expected_load = pw_sign(target) * (tuning->load_torque + inputs->setup->coulomb);
  if (tuning->observer_bandwidth > 0.0f) {
    const float extra = pw_clamp(load, inputs->table->least_torque, inputs->table->most_torque) - expected_load;
    law->extra_load += tuning->observer_bandwidth * inputs->period * (extra - law->extra_load);
  } else {
    law->extra_load = 0.0f;
  }
  return tuning->inertia * tuning->speed_gain * (target - inputs->speed) + expected_load + law->extra_load +
         inputs->setup->viscous * inputs->speed;
}

static float wanted_torque(pw_torque_law *law, const pw_law_inputs *inputs, const pw_run *run, float load) {
  const pw_tuning *tuning = inputs->tuning;
  if (run->mode == PW_MODE_SPEED) return hold_speed(law, inputs, run->target, load);
  if (run->mode == PW_MODE_BRAKE) {
    return -tuning->inertia * pw_max(tuning->speed_gain, BRAKE_GAIN_SHARE * tuning->speed_bandwidth) * inputs->speed;
  }
  const float torque = pw_clamp(run->target, 2.0f * inputs->table->least_torque, 2.0f * inputs->table->most_torque);
  const float speed_share = pw_sign(torque) * inputs->speed / inputs->setup->top_speed;
  return torque * fade(speed_share, GOVERNOR_START, GOVERNOR_END);
}

/* The share drops at once and recovers slowly, which keeps it from chattering against the bus capacitor. */
static float braking_share(pw_torque_law *law, const pw_law_inputs *inputs) {
  const float headroom = inputs->board->bus_voltage_max - law->idle_bus_voltage;
  const float rise = inputs->bus_voltage - law->idle_bus_voltage;
  const float recovered = law->braking_share + inputs->period * (1.0f / BRAKING_RECOVERY_SECONDS);
  return law->braking_share = pw_min(recovered, fade(rise, BUS_FADE_START * headroom, BUS_FADE_END * headroom));
}

float pw_torque_law_update(pw_torque_law *law, const pw_law_inputs *inputs, const pw_run *run, float cogging,
                           float load) {
  const pw_table *table = inputs->table;
  const float share = braking_share(law, inputs);
  float torque = wanted_torque(law, inputs, run, load) - cogging;
  if (inputs->speed > 0.0f) torque = pw_max(torque, share * table->least_torque);
  else torque = pw_min(torque, share * table->most_torque);
  if (!(pw_abs(torque - law->torque) <= law->most_step)) {
    torque = law->torque + (torque > law->torque ? law->most_step : -law->most_step);
  }
  return law->torque = pw_clamp(torque, table->least_torque, table->most_torque);
}
