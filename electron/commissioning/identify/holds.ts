import type { Model } from '../../core/estimation/model';
import { holdingPattern } from '../../core/estimation/test-setup';
import type { Recording } from '../../core/recording';
import type { Bench } from './bench';

/** Of the current limit. */
const SHARES = [0.25, 0.75];
const HOLD_SECONDS = 0.08;
const SAMPLES = 240;

/** Two sizes of direct current that leave the rotor at this electrical angle. */
export function holdRotor(bench: Bench, model: Model, angle: number): Promise<Recording> {
  const pattern = holdingPattern(model, angle);
  const rise = (Math.max(...model.inductance.flat()) * bench.testCurrent(model, 1)) / bench.reachVolts;
  const each = HOLD_SECONDS + 4 * rise;
  const segments = SHARES.map((share) =>
    bench.regulated(model, each, { cos: pattern.map((one) => one * bench.testCurrent(model, share)) }),
  );
  const seconds = each * SHARES.length;
  const channels = bench.channels('current', 'voltageCommand', 'angle');
  return bench.record(segments, bench.capture(channels, seconds, SAMPLES / seconds), model);
}
