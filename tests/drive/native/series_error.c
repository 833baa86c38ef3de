/* The worst error of the fixed-point series, for every count of phases and terms, as a share of Σ amplitudes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "series.h"

#define ANGLES 200

static double error_at(const pw_word *bundle, uint32_t phases, uint32_t terms, uint32_t angle) {
  pw_basis basis;
  pw_values values;
  double worst = 0;
  pw_basis_at(&basis, angle, terms);
  pw_bundle_values(bundle, phases, terms, &basis, values);
  for (uint32_t phase = 0; phase < phases; phase++) {
    double exact = 0, size = 0;
    for (uint32_t term = 0; term < terms; term++) {
      const uint32_t bits = bundle[1 + phase * terms + term].bits;
      const double radians = term * (angle * atan(1) / (1 << 29));
      exact += (int16_t)bits * cos(radians) + (int16_t)(bits >> 16) * sin(radians);
      size += hypot((int16_t)bits, (int16_t)(bits >> 16));
    }
    worst = fmax(worst, fabs(values[phase] - exact) / size);
  }
  return worst;
}

int main(void) {
  double worst = 0;
  for (uint32_t phases = 2; phases <= PW_MAX_PHASES; phases++) {
    for (uint32_t terms = 1; terms <= PW_IMAGE_MAX_ORDER + 1; terms++) {
      /* Of the exact size, so that a read past its end shows. */
      pw_word *bundle = malloc(4 * pw_bundle_words(phases, terms));
      bundle->number = 1;
      for (uint32_t word = 0; word < phases * terms; word++) {
        const int order = 1 + (int)(word % terms);
        bundle[1 + word].bits = (uint16_t)((rand() % 30001 - 15000) / order) | (uint32_t)(15000 / order) << 16;
      }
      for (uint32_t step = 0; step < ANGLES; step++) {
        worst = fmax(worst, error_at(bundle, phases, terms, step * (UINT32_MAX / ANGLES)));
      }
      free(bundle);
    }
  }
  printf("%g\n", worst);
  return 0;
}
