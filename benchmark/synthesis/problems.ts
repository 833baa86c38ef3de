import type { Motor } from '../../electron/core/motor/motor';
import { shiftSeries } from '../../electron/core/series';
import { indices } from '../../electron/core/statistics';

/** A coil with even harmonics too, so that no solver can halve the problem by symmetry. */
const SHAPE = {
  cos: [0, 0, 0.0151, 0, 0, 0.0071, 0, 0.0101],
  sin: [0, 0.3, 0.0097, 0.06, 0, 0.0229, 0, 0.0065],
};

export function distortedMotor(phaseCount: number, winding: Motor['winding'] = 'open-end'): Motor {
  const spacing = (2 * Math.PI) / phaseCount;
  const phases = indices(phaseCount);
  return {
    name: `distorted, ${phaseCount} phases`,
    polePairs: 4,
    winding,
    phases: phases.map((phase) => ({ torque: shiftSeries(SHAPE, -phase * spacing), resistance: 0.5 })),
    inductance: phases.map((row) =>
      phases.map((column) => (row === column ? 2e-3 : 6e-4 * Math.cos((row - column) * spacing))),
    ),
  };
}
