const HALVINGS = 9;

/** Nearly the largest share from 0 to 1 that fits, where all below one that fits do too. */
export function largestShare(fits: (share: number) => boolean): number {
  if (fits(1)) return 1;
  let share = 0;
  for (let round = 1; round <= HALVINGS; round++) if (fits(share + 2 ** -round)) share += 2 ** -round;
  return share;
}
