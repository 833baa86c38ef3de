/*
 * One two-sided bound on a signal y, in a primal-dual interior-point method with the HKM direction:
 *
 *   lane 0:  high + tilt·mean(y) − y = bᵀ·X·b        lane 1:  y − low = bᵀ·X·b
 *
 * The dual of each side is a weight z for each sample, whose moment matrix Z must be positive semidefinite.
 * In these coordinates the Schur matrix is an elementwise product, M = (B·X·Bᵀ) ∘ (B·Z⁻¹·Bᵀ).
 */
#include "basis.h"

typedef struct {
  const Basis *basis;
  pair limit;
  double tilt;
  /* For each sample: the room left to the bound, z and its step. */
  pair *slack, *weights, *weight_step;
  /* X, Z, their steps, Z⁻¹, Z⁻¹·ΔZ, and what X·Z is steered to, times Z⁻¹. */
  pair *gram, *gram_step, *moments, *moment_step, *inverse, *relative_step, *aim;
  pair *schur_factor;
} Band;

static const pair SIDES = {-1, 1};

static pair *reserve_matrix(const Basis *basis, double diagonal) {
  pair *matrix = reserve(basis->side * basis->side * sizeof(pair));
  for (int a = 0; a < basis->side; a++) matrix[a * basis->side + a] = both(a <= basis->degree ? diagonal : diagonal > 0);
  return matrix;
}

/* Starts with `room` to each side at every angle, and with X·Z = centre·I. */
Band *EXPORT(createBand)(const Basis *basis, double low, double high, double tilt, double room, double centre) {
  const double gram_scale = room / (basis->degree + 1), moment_scale = centre / gram_scale;
  Band *band = reserve(sizeof(Band));
  *band = (Band){.basis = basis, .limit = {high, -low}, .tilt = tilt};
  pair **vectors[] = {&band->slack, &band->weights, &band->weight_step};
  for (int index = 0; index < 3; index++) *vectors[index] = reserve(basis->length * sizeof(pair));
  pair **matrices[] = {&band->gram_step, &band->moment_step, &band->inverse, &band->relative_step, &band->aim};
  for (int index = 0; index < 5; index++) *matrices[index] = reserve_matrix(basis, 0);
  band->gram = reserve_matrix(basis, gram_scale);
  band->moments = reserve_matrix(basis, moment_scale);
  band->schur_factor = reserve(basis->length * basis->length * sizeof(pair));
  for (int i = 0; i < basis->samples; i++) band->weights[i] = both(moment_scale / basis->samples);
  return band;
}

/* out = limit + how the signal moves each side's slack */
static void slack_of(const Band *band, pair *out, const double *signal, pair limit) {
  const int samples = band->basis->samples;
  for (int i = 0; band->tilt != 0 && i < samples; i++) limit[0] += band->tilt / samples * signal[i];
  for (int i = 0; i < samples; i++) out[i] = limit + SIDES * signal[i];
  for (int i = samples; i < band->basis->length; i++) out[i] = both(0);
}

/* The transpose of that: how the weights push on the signal. */
static void add_force(const Band *band, double *force, const pair *weights) {
  const int samples = band->basis->samples;
  double common = 0;
  for (int i = 0; band->tilt != 0 && i < samples; i++) common += band->tilt / samples * weights[i][0];
  for (int i = 0; i < samples; i++) force[i] += common + total(SIDES * weights[i]);
}

/* Takes a new signal. Adds X•Z and z·slack to report[0] and [1], and raises report[2] to the worst mismatch. */
void EXPORT(measureBand)(Band *band, const double *signal, double *force, double *report) {
  pair *proven = band->basis->scratch[0];
  slack_of(band, band->slack, signal, band->limit);
  gram_to_samples(band->basis, proven, band->gram);
  pair gap = {0}, priced = {0};
  double worst = report[2];
  for (int i = 0; i < band->basis->samples; i++) {
    gap += band->weights[i] * proven[i];
    priced += band->weights[i] * band->slack[i];
    for (int lane = 0; lane < 2; lane++) {
      const double mismatch = __builtin_fabs(proven[i][lane] - band->slack[i][lane]);
      if (!(mismatch <= worst)) worst = mismatch;
    }
  }
  report[0] += total(gap), report[1] += total(priced), report[2] = worst;
  add_force(band, force, band->weights);
}

static bool build_schur(Band *band, pair *schur) {
  const Basis *basis = band->basis;
  const int side = basis->side, length = basis->length;
  /* The factor's place is free until the end, and the three small matrices share one scratch. */
  pair *other = band->schur_factor, *rows = basis->scratch[1], *factor = basis->scratch[2], *spare = band->aim;
  if (!pairs_factor(factor, band->moments, side, 0)) return false;
  pairs_invert(band->inverse, factor, side, rows);
  pairs_solve_rows(rows, basis->values, length, factor, side);
  pairs_gram(schur, rows, length, side);
  if (!pairs_factor(factor, band->gram, side, 0)) return false;
  for (int a = 0; a < side; a++) {
    for (int k = 0; k < side; k++) spare[a * side + k] = k > a ? factor[k * side + a] : both(0);
    spare[a * side + a] = 1 / factor[a * side + a];
  }
  pairs_product(rows, basis->values, length, spare, side, true);
  pairs_gram(other, rows, length, side);
  for (int i = 0; i < length; i++)
    for (int k = 0; k <= i; k++) schur[i * length + k] *= other[i * length + k];
  for (int i = basis->samples; i < length; i++) schur[i * length + i] = both(1);
  return true;
}

/* With the tilt, the upper side's M⁻¹ is seen through I − tilt·mean on both of its sides. */
static void apply_tilt(const Band *band, pair *inverse) {
  const int samples = band->basis->samples, length = band->basis->length;
  const double share = band->tilt / samples;
  pair *sums = band->basis->vectors[0], grand = {0};
  for (int i = 0; i < samples; i++) {
    sums[i] = both(0);
    for (int k = 0; k < samples; k++) sums[i][0] += share * inverse[i * length + k][0];
    grand += share * sums[i];
  }
  for (int i = 0; i < samples; i++)
    for (int k = 0; k < samples; k++) inverse[i * length + k] += grand - sums[i] - sums[k];
}

/* Writes how hard the band resists a change of its signal. False if rounding has left the cone. */
bool EXPORT(factorBand)(Band *band, double *stiffness) {
  const Basis *basis = band->basis;
  const int length = basis->length;
  pair *schur = basis->scratch[0];
  if (!build_schur(band, schur)) return false;
  for (double lift = FIRST_LIFT; !pairs_factor(band->schur_factor, schur, length, lift); lift *= 10)
    if (lift > LAST_LIFT) return false;
  pairs_invert(schur, band->schur_factor, length, basis->scratch[1]);
  if (band->tilt != 0) apply_tilt(band, schur);
  for (int at = 0; at < length * length; at++) stiffness[at] = total(schur[at]);
  return true;
}

/* out = base − (first·secondᵀ + second·firstᵀ)/2 */
static void subtract_product(const Basis *basis, pair *out, const pair *base, const pair *first, const pair *second) {
  const int side = basis->side;
  pair *product = basis->scratch[0];
  pairs_product(product, first, side, second, side, false);
  for (int a = 0; a <= basis->degree; a++)
    for (int k = 0; k <= a; k++)
      out[a * side + k] = out[k * side + a] = base[a * side + k] - 0.5 * (product[a * side + k] + product[k * side + a]);
}

/*
 * Starts a step towards X·Z = centre·I, as if the signal stood still, and adds that step's force. A corrector
 * also makes up for the second-order term of the step before it.
 */
void EXPORT(aimBand)(Band *band, double centre, bool corrector, double *force) {
  const Basis *basis = band->basis;
  pair *step = band->weight_step;
  for (int at = 0; at < basis->side * basis->side; at++) band->aim[at] = centre * band->inverse[at];
  if (corrector) subtract_product(basis, band->aim, band->aim, band->gram_step, band->relative_step);
  gram_to_samples(basis, step, band->aim);
  for (int i = 0; i < basis->samples; i++) step[i] -= band->slack[i];
  pairs_solve(step, band->schur_factor, basis->length);
  add_force(band, force, step);
}

/* Follows a further change of the signal, and adds the change of force. */
void EXPORT(moveBand)(Band *band, const double *change, double *force) {
  const Basis *basis = band->basis;
  pair *response = basis->vectors[0];
  slack_of(band, response, change, both(0));
  pairs_solve(response, band->schur_factor, basis->length);
  for (int i = 0; i < basis->samples; i++) band->weight_step[i] += response[i] = -response[i];
  add_force(band, force, response);
}

/* Completes the step: ΔX = aim − X − X·ΔZ·Z⁻¹, made symmetric. */
void EXPORT(finishBandStep)(Band *band) {
  const Basis *basis = band->basis;
  const int side = basis->side;
  samples_to_moments(basis, band->moment_step, band->weight_step);
  pairs_product(band->relative_step, band->inverse, side, band->moment_step, side, false);
  pair *base = basis->scratch[1];
  for (int at = 0; at < side * side; at++) base[at] = band->aim[at] - band->gram[at];
  subtract_product(basis, band->gram_step, base, band->gram, band->relative_step);
}

/* Whether a step of this length keeps Z, or else X, positive definite. */
bool EXPORT(bandAllows)(const Band *band, bool dual, double length) {
  const int side = band->basis->side;
  const pair *point = dual ? band->moments : band->gram, *step = dual ? band->moment_step : band->gram_step;
  pair *trial = band->basis->scratch[0];
  for (int a = 0; a < side; a++)
    for (int at = a * side; at <= a * side + a; at++) trial[at] = point[at] + length * step[at];
  return pairs_factor(trial, trial, side, 0);
}

/* X•Z after steps of these lengths. */
double EXPORT(bandGapAfter)(const Band *band, double primal, double dual) {
  const int side = band->basis->side;
  pair gap = {0};
  for (int a = 0; a <= band->basis->degree; a++)
    for (int at = a * side; at <= a * side + band->basis->degree; at++)
      gap += (band->gram[at] + primal * band->gram_step[at]) * (band->moments[at] + dual * band->moment_step[at]);
  return total(gap);
}

void EXPORT(advanceBand)(Band *band, double primal, double dual) {
  const Basis *basis = band->basis;
  for (int at = 0; at < basis->side * basis->side; at++) band->gram[at] += primal * band->gram_step[at];
  for (int i = 0; i < basis->samples; i++) band->weights[i] += dual * band->weight_step[i];
  samples_to_moments(basis, band->moments, band->weights);
}
