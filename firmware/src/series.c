#include "series.h"

void pw_basis_at(pw_basis *basis, uint32_t angle, uint32_t terms) {
  const float step_cos = pw_cos(angle);
  const float step_sin = pw_sin(angle);
  float cosine = PW_BASIS_ONE;
  float sine = 0.0f;
  uint32_t *term = basis->terms;
  do {
    *term++ = (uint32_t)(uint16_t)(int32_t)cosine | (uint32_t)(int32_t)sine << 16;
    const float next_cosine = cosine * step_cos - sine * step_sin;
    sine = sine * step_cos + cosine * step_sin;
    cosine = next_cosine;
  } while (term < basis->terms + terms);
}

void pw_bundle_values(const pw_word *bundle, uint32_t phases, uint32_t terms, const pw_basis *basis, float *values) {
  const float scale = (bundle++)->number * (1.0f / PW_BASIS_ONE);
  for (uint32_t phase = 0; phase < phases; phase++) {
    const uint32_t *wave = basis->terms;
    uint32_t sum = 0;
    do sum = pw_add_term(sum, (bundle++)->bits, *wave++);
    while (wave != basis->terms + terms);
    values[phase] = scale * (float)(int32_t)sum;
  }
}

void pw_bundle_blend(const pw_word *from, const pw_word *to, float share, uint32_t phases, uint32_t terms,
                     const pw_basis *basis, float *values) {
  const float from_scale = (from++)->number * (1.0f - share) * (1.0f / PW_BASIS_ONE);
  const float to_scale = (to++)->number * share * (1.0f / PW_BASIS_ONE);
  for (uint32_t phase = 0; phase < phases; phase++) {
    const uint32_t *wave = basis->terms;
    uint32_t from_sum = 0;
    uint32_t to_sum = 0;
    do {
      from_sum = pw_add_term(from_sum, (from++)->bits, *wave);
      to_sum = pw_add_term(to_sum, (to++)->bits, *wave);
    } while (++wave != basis->terms + terms);
    values[phase] = from_scale * (float)(int32_t)from_sum + to_scale * (float)(int32_t)to_sum;
  }
}
