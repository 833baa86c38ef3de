#include "basis.h"

/* `cosines` and `sines` hold their function at π·k/(2d + 1), over one turn. */
Basis *EXPORT(createBasis)(int degree, const double *cosines, const double *sines) {
  const int samples = 2 * degree + 1, side = padded(degree + 1), length = padded(samples), turn = 2 * samples;
  Basis *basis = reserve(sizeof(Basis));
  *basis = (Basis){.degree = degree, .samples = samples, .side = side, .length = length};
  basis->values = reserve(length * side * sizeof(pair));
  basis->cosines = reserve(side * side * sizeof(pair));
  basis->sines = reserve(side * side * sizeof(pair));
  for (int index = 0; index < 3; index++) {
    basis->scratch[index] = reserve(length * length * sizeof(pair));
    basis->vectors[index] = reserve(length * sizeof(pair));
  }
  for (int i = 0; i < samples; i++) {
    for (int a = 0; a <= degree; a++) {
      const int angle = (2 * a - degree + turn) * i % turn;
      basis->values[i * side + a] = both(cosines[angle] + sines[angle]);
      if (i > degree) continue;
      basis->cosines[i * side + a] = both(cosines[2 * a * i % turn]);
      basis->sines[i * side + a] = both(sines[2 * a * i % turn]);
    }
  }
  return basis;
}

/* Row `index` of the cosine and the sine transform. Both tables are symmetric, so it serves in both directions. */
INLINE void transform(const Basis *basis, int index, const pair *even, const pair *odd, pair *cosine, pair *sine) {
  const pair *cosines = basis->cosines + index * basis->side, *sines = basis->sines + index * basis->side;
  pair cosine_sum = {0}, sine_sum = {0};
  for (int k = 0; k < basis->side; k += 2) {
    cosine_sum += cosines[k] * even[k] + cosines[k + 1] * even[k + 1];
    sine_sum += sines[k] * odd[k] + sines[k + 1] * odd[k + 1];
  }
  *cosine = cosine_sum, *sine = sine_sum;
}

/* The values of bᵀ·gram·b, in O(d²): bₐ·bₖ = cos((a − k)·θ) + sin((a + k − d)·θ). Reads the lower triangle. */
void gram_to_samples(const Basis *basis, pair *samples, const pair *gram) {
  const int degree = basis->degree, side = basis->side;
  pair *even = basis->vectors[0], *odd = basis->vectors[1], *skew = basis->vectors[2];
  for (int k = 0; k < basis->length; k++) even[k] = odd[k] = skew[k] = both(0);
  for (int a = 0; a <= degree; a++) {
    const pair *row = gram + a * side;
    for (int k = 0; k < a; k++) even[a - k] += row[k], skew[a + k] += row[k];
    even[0] += row[a] / 2, skew[2 * a] += row[a] / 2;
  }
  for (int k = 1; k <= degree; k++) odd[k] = skew[degree + k] - skew[degree - k];
  for (int i = 0; i <= degree; i++) {
    pair cosine, sine;
    transform(basis, i, even, odd, &cosine, &sine);
    samples[i] = 2 * (cosine + sine);
    if (i > 0) samples[basis->samples - i] = 2 * (cosine - sine);
  }
}

/* moments = Σ weightsᵢ·b(θᵢ)·b(θᵢ)ᵀ, a Toeplitz plus a Hankel matrix. Leaves the padding alone. */
void samples_to_moments(const Basis *basis, pair *moments, const pair *weights) {
  const int degree = basis->degree, side = basis->side;
  pair *even = basis->vectors[0], *odd = basis->vectors[1];
  pair *toeplitz = basis->scratch[2] + degree, *hankel = basis->vectors[2] + degree;
  even[0] = weights[0];
  for (int i = 1; i <= degree; i++) {
    even[i] = weights[i] + weights[basis->samples - i];
    odd[i] = weights[i] - weights[basis->samples - i];
  }
  for (int k = 0; k <= degree; k++) {
    transform(basis, k, even, odd, toeplitz + k, hankel + k);
    toeplitz[-k] = toeplitz[k], hankel[-k] = -hankel[k];
  }
  for (int a = 0; a <= degree; a++)
    for (int k = 0; k <= degree; k++) moments[a * side + k] = toeplitz[k - a] + hankel[a + k - degree];
}
