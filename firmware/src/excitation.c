#include "excitation.h"

#include "numeric.h"

/* In radians a control period: just short of half a turn. */
#define FASTEST_STEP 3.1f

static void read_segment(pw_segment *segment, pw_reader *reader, const pw_board *board) {
  const float fastest = FASTEST_STEP * board->control_rate_hz;
  segment->kind = (uint8_t)pw_read_bounded(reader, 1, PW_SEGMENT_OFF, PW_SEGMENT_CURRENT);
  segment->continues = pw_read_bounded(reader, 1, 0, 1) != 0;
  segment->floating = (uint16_t)pw_read_integer(reader, 2);
  segment->ticks = pw_read_bounded(reader, 4, 1, UINT32_MAX);
  segment->start_angle = pw_angle(pw_read_float(reader, -PW_HUGE, PW_HUGE));
  segment->start_rate = pw_read_float(reader, -fastest, fastest);
  segment->end_rate = pw_read_float(reader, -fastest, fastest);
  segment->proportional = pw_read_float(reader, 0.0f, PW_HUGE);
  segment->integral = pw_read_float(reader, 0.0f, PW_HUGE);
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    segment->cos[phase] = pw_read_float(reader, -PW_HUGE, PW_HUGE);
    segment->sin[phase] = pw_read_float(reader, -PW_HUGE, PW_HUGE);
  }
}

pw_result pw_excitation_read_segments(pw_excitation *excitation, pw_reader *reader, const pw_board *board) {
  for (uint32_t index = pw_read_integer(reader, 2); reader->left > 0; index++) {
    pw_segment segment = {0};
    read_segment(&segment, reader, board);
    if (reader->failed || index >= PW_MAX_SEGMENTS) return PW_RESULT_BAD_REQUEST;
    if (segment.kind == PW_SEGMENT_CURRENT && !board->senses_current) return PW_RESULT_UNSUPPORTED;
    excitation->segments[index] = segment;
  }
  return PW_RESULT_OK;
}

void pw_excitation_read_test(const pw_excitation *excitation, pw_test *test, pw_reader *reader, const pw_board *board) {
  test->segment_count = pw_read_bounded(reader, 2, 1, PW_MAX_SEGMENTS);
  test->repeats = pw_read_bounded(reader, 4, 1, UINT32_MAX);
  test->holds = pw_read_bounded(reader, 1, 0, 1) != 0;
  test->trip_current = pw_read_float(reader, 1.0f / PW_HUGE, PW_HUGE);
  test->trip_speed = pw_read_float(reader, 0.0f, PW_HUGE);
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    pw_test_sensor *sensor = &test->sensors[phase];
    sensor->sensor = pw_read_bounded(reader, 1, 0, pw_phase_count(board) - 1u);
    sensor->gain = pw_read_float(reader, -PW_MAX_SENSOR_GAIN, PW_MAX_SENSOR_GAIN);
    sensor->offset = pw_read_float(reader, -board->current_range, board->current_range);
  }
  for (uint32_t index = 0; index < test->segment_count; index++) {
    if (excitation->segments[index].ticks == 0) reader->failed = true;
  }
}

void pw_excitation_start(pw_excitation *excitation, const pw_test *test, bool from_hold) {
  excitation->test = *test;
  excitation->next_segment = 0;
  excitation->tick = excitation->playing.ticks;
  if (!from_hold) excitation->playing.kind = PW_SEGMENT_OFF;
}

bool pw_excitation_advance(pw_excitation *excitation) {
  pw_segment *playing = &excitation->playing;
  if (excitation->tick < playing->ticks) return true;
  if (excitation->next_segment == excitation->test.segment_count) {
    if (--excitation->test.repeats == 0) return false;
    excitation->next_segment = 0;
  }
  if (playing->kind != PW_SEGMENT_CURRENT) {
    for (uint32_t phase = 0; phase < PW_MAX_PHASES; phase++) excitation->integrals[phase] = 0.0f;
  }
  *playing = excitation->segments[excitation->next_segment++];
  excitation->tick = 0;
  if (!playing->continues) excitation->angle = playing->start_angle;
  return true;
}

uint32_t pw_excitation_measure(pw_excitation *excitation, const pw_board *board, const pw_sensors *sensors) {
  for (uint32_t phase = 0; board->senses_current && phase < pw_phase_count(board); phase++) {
    const pw_test_sensor *sensor = &excitation->test.sensors[phase];
    excitation->measured[phase] = sensor->gain * (sensors->current[sensor->sensor] - sensor->offset);
    if (pw_abs(excitation->measured[phase]) > excitation->test.trip_current) return phase + 1;
  }
  return 0;
}

/* No voltage can change the sum of a star's currents, so that part of the error must not wind the loop up. */
static float common_error(const pw_board *board, uint32_t driven, const float *currents, const float *measured) {
  float sum = 0.0f;
  float count = 0.0f;
  for (uint32_t phase = 0; board->star && phase < pw_phase_count(board); phase++) {
    if (!pw_has_bit(driven, phase)) continue;
    sum += currents[phase] - measured[phase];
    count += 1.0f;
  }
  return count > 0.0f ? sum / count : 0.0f;
}

static void regulate(pw_excitation *excitation, const pw_board *board, uint32_t driven, const float *currents,
                     float *voltages, float limit) {
  const float common = common_error(board, driven, currents, excitation->measured);
  const float integral_step = excitation->playing.integral / board->control_rate_hz;
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    const float error = currents[phase] - excitation->measured[phase] - common;
    const float proportional = excitation->playing.proportional * error;
    float *integral = &excitation->integrals[phase];
    if (!pw_has_bit(driven, phase)) *integral = 0.0f;
    else if (pw_abs(proportional + *integral) < limit || error * *integral < 0.0f) *integral += integral_step * error;
    voltages[phase] = proportional + *integral;
  }
}

static void advance_angle(pw_excitation *excitation, const pw_board *board) {
  const pw_segment *playing = &excitation->playing;
  float rate = playing->end_rate;
  if (excitation->tick < playing->ticks) {
    const float progress = ((float)excitation->tick++ + 0.5f) / (float)playing->ticks;
    rate = playing->start_rate + progress * (playing->end_rate - playing->start_rate);
  }
  excitation->angle += pw_small_angle(rate / board->control_rate_hz);
}

uint32_t pw_excitation_play(pw_excitation *excitation, const pw_board *board, const pw_sensors *sensors,
                            float *currents, float *voltages) {
  const pw_segment *playing = &excitation->playing;
  const uint32_t all = (1u << pw_phase_count(board)) - 1;
  const uint32_t driven = playing->kind == PW_SEGMENT_OFF ? 0 : all & ~(uint32_t)playing->floating;
  const float limit = (board->star ? 0.5f : 1.0f) * sensors->bus_voltage;
  const float cosine = pw_cos(excitation->angle);
  const float sine = pw_sin(excitation->angle);
  float *wanted = playing->kind == PW_SEGMENT_CURRENT ? currents : voltages;
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    if (pw_has_bit(driven, phase)) wanted[phase] = playing->cos[phase] * cosine + playing->sin[phase] * sine;
  }
  if (playing->kind == PW_SEGMENT_CURRENT) regulate(excitation, board, driven, currents, voltages, limit);
  for (uint32_t phase = 0; phase < pw_phase_count(board); phase++) {
    voltages[phase] = pw_has_bit(driven, phase) ? pw_clamp(voltages[phase], -limit, limit) : 0.0f;
  }
  advance_angle(excitation, board);
  return driven;
}
