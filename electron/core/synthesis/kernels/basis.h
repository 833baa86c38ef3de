/*
 * A trigonometric polynomial of degree d is non-negative exactly if it is bᵀ·X·b for some positive semidefinite X,
 * where bₐ(θ) = cos((a − d/2)·θ) + sin((a − d/2)·θ), a = 0…d. It is held as its values at 2d + 1 even angles.
 */
#ifndef BASIS_H
#define BASIS_H

#include "kernels.h"

/* The tables of one degree, and scratch space for every band of that degree. */
typedef struct {
  int degree;
  int samples;
  /* d + 1 and 2d + 1, padded. */
  int side, length;
  /* b at each angle: length × side. */
  pair *values;
  /* cos and sin of harmonic k at angle i, both from 0 to d: side × side. */
  pair *cosines, *sines;
  /* Each length × length. */
  pair *scratch[3];
  /* Each `length` long. */
  pair *vectors[3];
} Basis;

void gram_to_samples(const Basis *basis, pair *samples, const pair *gram);
void samples_to_moments(const Basis *basis, pair *moments, const pair *weights);

#endif
