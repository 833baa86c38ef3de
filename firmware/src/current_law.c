#include "current_law.h"

/* The integrator may drive this share of the current limit, which bounds what a dead sensor can do. */
#define INTEGRAL_SHARE 0.2f
#define TINY 1e-20f

void pw_current_law_start(pw_current_law *law, const pw_setup *setup, const pw_board *board) {
  float resistance = 0.0f;
  float inductance = TINY;
  *law = (pw_current_law){0};
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    if (pw_has_bit(setup->open_phases, phase)) continue;
    resistance += setup->phases[phase].resistance;
    inductance += setup->phases[phase].inductance[phase];
  }
  law->shortfall_decay = pw_clamp(1.0f - resistance / (inductance * board->control_rate_hz), 0.0f, 1.0f);
}

static void interpolate(pw_current_law *law, const pw_law_inputs *inputs, float torque, const pw_basis *basis,
                        float *currents) {
  const pw_table *table = inputs->table;
  uint32_t index = law->level + 1 < table->level_count ? law->level : 0;
  while (index > 0 && torque < pw_level(table, index)->number) index--;
  while (index + 2 < table->level_count && torque > pw_level(table, index + 1)->number) index++;
  law->level = index;
  const pw_word *below = pw_level(table, index);
  const pw_word *above = below + table->level_words;
  const float share = (torque - below->number) / (above->number - below->number);
  const uint32_t count = pw_phase_count(inputs->board);
  pw_values lower, upper;
  pw_bundle_values(below + 1, count, table->terms, basis, lower);
  pw_bundle_values(above + 1, count, table->terms, basis, upper);
  for (uint32_t phase = 0; phase < count; phase++) currents[phase] = lower[phase] + share * (upper[phase] - lower[phase]);
}

/* Centres a star's voltages on the bus, and scales them all alike to fit it. */
static void fit_bus(pw_current_law *law, const pw_law_inputs *inputs, float lowest, float highest, float *voltages) {
  const pw_board *board = inputs->board;
  const float centre = board->star ? 0.5f * (lowest + highest) : 0.0f;
  const float needed = board->star ? highest - lowest : pw_max(highest, -lowest);
  float scale = 1.0f;
  if (needed > inputs->bus_voltage) {
    scale = inputs->bus_voltage / needed;
    law->saturated_ticks = (uint32_t)board->output_delay_periods + 2;
  } else if (law->saturated_ticks > 0) {
    law->saturated_ticks--;
  }
  const float carried = (1.0f - scale) * law->shortfall_decay;
  for (uint32_t phase = 0, count = pw_phase_count(board); phase < count; phase++) {
    const float wanted = pw_has_bit(inputs->table->conducting, phase) ? voltages[phase] - centre : 0.0f;
    voltages[phase] = scale * wanted;
    law->extra_volts[phase] = carried * wanted;
  }
}

/* A PI loop whose zero cancels the winding's pole. Its proportional part is a slope, for the inductance to act on. */
static void feed_back(pw_current_law *law, const pw_law_inputs *inputs, const float *errors, float *slopes) {
  const pw_setup *setup = inputs->setup;
  const float bandwidth = inputs->tuning->current_bandwidth;
  const float step = bandwidth * inputs->period;
  const float most_current = INTEGRAL_SHARE * setup->current_limit;
  const float dead_time_volts = pw_abs(setup->dead_time_volts);
  for (uint32_t phase = 0, count = pw_phase_count(inputs->board); phase < count; phase++) {
    const float resistance = setup->phases[phase].resistance;
    const float most = resistance * most_current + dead_time_volts;
    const float integral = law->integral[phase] + step * resistance * errors[phase];
    if (pw_abs(integral) < most) law->integral[phase] = integral;
    slopes[phase] += bandwidth * errors[phase];
  }
}

static void plan_currents(pw_current_law *law, const pw_law_inputs *inputs, float torque, float *currents,
                          pw_values back_emf) {
  const pw_setup *setup = inputs->setup;
  const uint32_t terms = inputs->table->terms > setup->back_emf_terms ? inputs->table->terms : setup->back_emf_terms;
  pw_basis basis;
  pw_basis_at(&basis, setup->pole_pairs * inputs->angle, terms);
  interpolate(law, inputs, torque, &basis, currents);
  pw_bundle_values(setup->back_emf, pw_phase_count(inputs->board), setup->back_emf_terms, &basis, back_emf);
  if (law->started) return;
  law->started = true;
  for (uint32_t phase = 0; phase < pw_phase_count(inputs->board); phase++) law->back_emf[phase] = back_emf[phase];
}

void pw_current_law_update(pw_current_law *restrict law, const pw_law_inputs *inputs, float torque,
                           const float *errors, float *restrict currents, float *restrict voltages) {
  const pw_setup *setup = inputs->setup;
  const uint32_t count = pw_phase_count(inputs->board);
  const uint32_t conducting = inputs->table->conducting;
  pw_values back_emf;
  float slopes[PW_MAX_PHASES] = {0};
  plan_currents(law, inputs, torque, currents, back_emf);
  /* The difference across the period holds the change of the torque as well as that of the angle. */
  for (uint32_t phase = 0; phase < count; phase++) {
    currents[phase] = pw_clamp(currents[phase], setup->current_min, setup->current_limit);
    slopes[phase] = (currents[phase] - law->current[phase]) * inputs->board->control_rate_hz;
  }
  if (errors && law->saturated_ticks == 0) feed_back(law, inputs, errors, slopes);

  float lowest = PW_HUGE;
  float highest = -PW_HUGE;
  for (uint32_t phase = 0; phase < count; phase++) {
    const pw_phase *winding = &setup->phases[phase];
    const float both = law->current[phase] + currents[phase];
    const float mean_sign = both / (pw_abs(law->current[phase]) + pw_abs(currents[phase]) + TINY);
    float voltage = 0.5f * (winding->resistance * both + inputs->speed * (law->back_emf[phase] + back_emf[phase])) +
                    setup->dead_time_volts * mean_sign + law->integral[phase] + law->extra_volts[phase];
    for (uint32_t other = 0; other < count; other++) voltage += winding->inductance[other] * slopes[other];
    law->current[phase] = currents[phase];
    law->back_emf[phase] = back_emf[phase];
    voltages[phase] = voltage;
    if (!pw_has_bit(conducting, phase)) continue;
    if (voltage < lowest) lowest = voltage;
    if (voltage > highest) highest = voltage;
  }
  fit_bus(law, inputs, lowest, highest, voltages);
}
