#include "setup.h"

/* A guard against a wrong image, not a proof: the host proves the bounds, and the control law clips between angles. */
#define ANGLE_BITS 7
#define TOLERANCE 0.01f
/* Levels closer than this could not be told apart when interpolating. */
#define LEAST_TORQUE_STEP 1e-20f

static bool has_sound_numbers(const pw_table *table) {
  if (!pw_within(table->least_torque, -PW_HUGE, 0.0f) || !pw_within(table->most_torque, 0.0f, PW_HUGE)) return false;
  for (uint32_t index = 0; index < table->level_count; index++) {
    const pw_word *level = pw_level(table, index);
    if (!pw_within(level[1].number, 0.0f, PW_HUGE)) return false;
    if (index > 0 && !(level->number - pw_level(table, index - 1)->number > LEAST_TORQUE_STEP)) return false;
  }
  return true;
}

static bool are_allowed(const float *currents, uint32_t conducting, float low, float high, const pw_board *board) {
  const float slack = TOLERANCE * pw_max(high, -low);
  float sum = 0.0f;
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    if (!pw_within(currents[phase], low - slack, high + slack)) return false;
    if (!pw_has_bit(conducting, phase) && pw_abs(currents[phase]) > slack) return false;
    sum += currents[phase];
  }
  return !board->star || pw_abs(sum) <= slack;
}

pw_result pw_table_check(const pw_table *table, const pw_setup *setup, float current_min, const pw_board *board) {
  if (!has_sound_numbers(table)) return PW_RESULT_SETUP_BAD_NUMBER;
  for (uint32_t step = 0; step < 1u << ANGLE_BITS; step++) {
    pw_basis basis;
    pw_basis_at(&basis, step << (32 - ANGLE_BITS), table->terms);
    for (uint32_t index = 0; index < table->level_count; index++) {
      pw_values currents;
      pw_bundle_values(pw_level(table, index) + 1, pw_phase_count(board), table->terms, &basis, currents);
      if (!are_allowed(currents, table->conducting, current_min, setup->current_limit, board)) {
        return PW_RESULT_SETUP_BAD_CURRENTS;
      }
    }
  }
  return PW_RESULT_OK;
}
