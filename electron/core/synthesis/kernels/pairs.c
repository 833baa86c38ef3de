/* Dense algebra on two matrices at once, one in each SIMD lane: the upper and the lower side of a bound. */
#include <wasm_simd128.h>

#include "kernels.h"

INLINE bool is_positive(pair value) { return value[0] > 0 && value[1] > 0; }
INLINE pair inverse_root(pair value) { return 1 / (pair)wasm_f64x2_sqrt((v128_t)value); }

/* Columns j and j + 1 of four rows of rows·factor⁻ᵀ, whose entries before `from` are 0. */
INLINE void solve_panel(pair *out, const pair *rows, const pair *factor, int size, int from, int j) {
  const pair *pivots = factor + j * size + j;
  const pair first = pivots[0], cross = pivots[size], second = pivots[size + 1];
  const Tile known = tile(out, size, factor + j * size, size, from, j);
#pragma unroll
  for (int row = 0; row < 4; row++) {
    const int at = row * size + j;
    const pair solved = (rows[at] - known.at[row][0]) * first;
    out[at + 1] = (rows[at + 1] - known.at[row][1] - solved * cross) * second;
    out[at] = solved;
  }
}

/* Reads the lower triangle. False unless both matrices are positive definite. */
bool pairs_factor(pair *factor, const pair *matrix, int size, double lift) {
  for (int j = 0; j < size; j += 2) {
    pair *upper = factor + j * size, *lower = upper + size;
    const pair *corner = matrix + j * size + j;
    pair first = corner[0] * (1 + lift), cross = corner[size], second = corner[size + 1] * (1 + lift);
    for (int k = 0; k < j; k += 2) {
      first -= upper[k] * upper[k] + upper[k + 1] * upper[k + 1];
      cross -= upper[k] * lower[k] + upper[k + 1] * lower[k + 1];
      second -= lower[k] * lower[k] + lower[k + 1] * lower[k + 1];
    }
    second -= cross * cross / first;
    if (!is_positive(first) || !is_positive(second)) return false;
    first = inverse_root(first);
    second = inverse_root(second);
    cross *= first;
    /* Backwards, since the topmost panel may hold the pivots' own rows and overwrite them. */
    upper[j] = first, lower[j] = cross, lower[j + 1] = second;
    for (int i = size - 4; i > j - 2; i -= 4) solve_panel(factor + i * size, matrix + i * size, factor, size, 0, j);
    upper[j] = first, lower[j] = cross, lower[j + 1] = second;
  }
  return true;
}

/* out = rows·factor⁻ᵀ */
void pairs_solve_rows(pair *out, const pair *rows, int count, const pair *factor, int size) {
  for (int j = 0; j < size; j += 2)
    for (int i = 0; i < count; i += 4) solve_panel(out + i * size, rows + i * size, factor, size, 0, j);
}

/* vector = (factor·factorᵀ)⁻¹·vector */
void pairs_solve(pair *vector, const pair *factor, int size) {
  for (int i = 0; i < size; i += 2) {
    const pair *upper = factor + i * size, *lower = upper + size;
    pair first = vector[i], second = vector[i + 1];
    for (int k = 0; k < i; k += 2) {
      first -= upper[k] * vector[k] + upper[k + 1] * vector[k + 1];
      second -= lower[k] * vector[k] + lower[k + 1] * vector[k + 1];
    }
    vector[i] = first * upper[i];
    vector[i + 1] = (second - lower[i] * vector[i]) * lower[i + 1];
  }
  for (int i = size - 2; i >= 0; i -= 2) {
    const pair *upper = factor + i * size, *lower = upper + size;
    const pair second = vector[i + 1] *= lower[i + 1];
    const pair first = vector[i] = (vector[i] - lower[i] * second) * upper[i];
    for (int k = 0; k < i; k++) vector[k] -= upper[k] * first + lower[k] * second;
  }
}

INLINE void store(pair *out, int stride, Tile sums) {
#pragma unroll
  for (int row = 0; row < 4; row++) out[row * stride] = sums.at[row][0], out[row * stride + 1] = sums.at[row][1];
}

/* out = (factor·factorᵀ)⁻¹, both triangles */
void pairs_invert(pair *out, const pair *factor, int size, pair *scratch) {
  __builtin_memset(scratch, 0, size * size * sizeof(pair));
  for (int i = 0; i < size; i++) scratch[i * size + i] = both(1);
  for (int j = 0; j < size; j += 2)
    for (int i = 0; i <= j; i += 4) solve_panel(scratch + i * size, scratch + i * size, factor, size, i, j);
  for (int i = 0; i < size; i += 4)
    for (int j = 0; j < i + 4; j += 2)
      store(out + i * size + j, size, tile(scratch + i * size, size, scratch + j * size, size, i, size));
  for (int i = 0; i < size; i++)
    for (int j = 0; j < i; j++) out[j * size + i] = out[i * size + j];
}

/* out = rows·othersᵀ, where `others` is square and perhaps upper triangular */
void pairs_product(pair *out, const pair *rows, int count, const pair *others, int size, bool others_upper) {
  for (int i = 0; i < count; i += 4)
    for (int j = 0; j < size; j += 2)
      store(out + i * size + j, size, tile(rows + i * size, size, others + j * size, size, others_upper ? j : 0, size));
}

/* The lower triangle of out = rows·rowsᵀ */
void pairs_gram(pair *out, const pair *rows, int count, int length) {
  for (int i = 0; i < count; i += 4)
    for (int j = 0; j < i + 4; j += 2)
      store(out + i * count + j, count, tile(rows + i * length, length, rows + j * length, length, 0, length));
}
