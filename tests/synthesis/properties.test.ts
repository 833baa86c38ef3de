import { describe, expect, test } from 'vitest';
import { NoDesignError } from '../../electron/core/errors';
import type { Design, DesignRequest } from '../../electron/core/motor/design';
import type { Motor } from '../../electron/core/motor/motor';
import { seededRandom } from '../../electron/core/random';
import { scaleSeries, shiftSeries, type Series } from '../../electron/core/series';
import { indices } from '../../electron/core/statistics';
import { solveFirstStage, torquesOf } from '../../electron/core/synthesis/first-stage';
import { synthesize } from '../../electron/core/synthesis/synthesize';
import { interpolateLevels } from '../../electron/core/synthesis/waveforms';
import { measureLevel } from './measure';
import { asMeasured, randomProblem } from './random-problems';

/** Twice the duality gap that the solver aims at. */
const GAP = 2e-6;

function mostTorque(motor: Motor, request: DesignRequest) {
  const stage = solveFirstStage(motor, { ...request, harmonics: request.harmonics! });
  return stage ? torquesOf(stage) : { driving: 0, braking: 0 };
}

/** The first seeded problems that have a design. */
function feasibleProblems(count: number, firstSeed: number) {
  const problems = [];
  for (let seed = firstSeed; problems.length < count; seed++) {
    const { motor, request } = randomProblem(seed, { phases: 6, harmonics: 9 });
    const most = mostTorque(motor, request);
    if (most.driving > 0) problems.push({ seed, motor, request, most });
  }
  return problems;
}

function expectBoundsToHold({ motor, request, levels, maxTorque, ceiling }: Design) {
  const between = levels
    .slice(1)
    .map((level, at) => interpolateLevels(levels, 0.4 * levels[at].torque + 0.6 * level.torque));
  for (const level of [...levels, ...between]) {
    const { deviation, excess } = measureLevel(motor, request, level);
    expect(excess).toBeLessThanOrEqual(1e-6);
    expect(deviation).toBeLessThanOrEqual(request.rippleTolerance * Math.abs(level.torque) + 1e-6 * maxTorque);
  }
  expect(levels[0].torque).toBeLessThan(0);
  expect(maxTorque).toBeLessThanOrEqual(((1 + 1e-7) * ceiling!) / (1 - request.rippleTolerance));
}

/** Either the request has a design, or the request that its refusal offers has. */
function designOrNearest(motor: Motor, request: DesignRequest): Design | undefined {
  try {
    return synthesize({ motor, request });
  } catch (error) {
    if (!(error instanceof NoDesignError)) throw error;
    if (!error.nearestRequest) expect(error.message).toMatch(/dead angle|too few harmonics/);
    return error.nearestRequest && synthesize({ motor, request: error.nearestRequest });
  }
}

describe('the bounds hold at and between the levels, and the torque stays under the ceiling', () => {
  test.each([
    ['of 2 to 6 phases', indices(40).map((seed) => randomProblem(seed, { phases: 6, harmonics: 9 }))],
    ['of up to 9 phases', indices(10).map((seed) => randomProblem(100 + seed, { phases: 9, harmonics: 5 }))],
    [
      'with noise in 31 harmonics',
      indices(8).map((seed) => {
        const { motor, request } = randomProblem(200 + seed, { phases: 4, harmonics: 9 });
        return { motor: asMeasured(motor, seed), request: { ...request, harmonics: 13, rippleTolerance: 0.01 } };
      }),
    ],
  ])('on motors %s', (_, problems) => {
    const designs = problems.flatMap(({ motor, request }) => designOrNearest(motor, request) ?? []);
    expect(designs.length).toBeGreaterThan(0.8 * problems.length);
    designs.forEach(expectBoundsToHold);
  });
});

test('the torque never falls as a limit is relaxed', () => {
  for (const { seed, motor, request, most } of feasibleProblems(20, 300)) {
    const { currentLimit, currentMin = -currentLimit, voltageLimit, speedRpm } = request;
    const relaxations: Partial<DesignRequest>[] = [
      { currentLimit: 1.1 * currentLimit, currentMin },
      { currentMin: currentMin - 0.1 * currentLimit },
      { harmonics: request.harmonics! + 2 },
      { rippleTolerance: request.rippleTolerance + 0.002 },
      // A phase that is closed again has a voltage to keep, so that is a relaxation only without a voltage limit.
      ...(voltageLimit ? [{ voltageLimit: 1.1 * voltageLimit }, { speedRpm: 0.9 * speedRpm! }] : [{ openPhases: [] }]),
    ];
    for (const relaxation of relaxations) {
      const relaxed = mostTorque(motor, { ...request, ...relaxation });
      const where = `seed ${seed}, ${JSON.stringify(relaxation)}`;
      expect(relaxed.driving / most.driving, where).toBeGreaterThan(1 - GAP);
      expect(relaxed.braking / most.braking, where).toBeGreaterThan(1 - GAP);
    }
  }
});

function reshaped(motor: Motor, change: (series: Series) => Series): Motor {
  return { ...motor, phases: motor.phases.map((phase) => ({ ...phase, torque: change(phase.torque) })) };
}

/** The same motor at `amperes` times the current and `volts` times the voltage. */
function rescaled(motor: Motor, request: DesignRequest, amperes: number, volts: number): [Motor, DesignRequest] {
  const { currentLimit, currentMin, voltageLimit } = request;
  const ohms = volts / amperes;
  return [
    {
      ...motor,
      phases: motor.phases.map((phase) => ({
        torque: scaleSeries(phase.torque, volts),
        resistance: ohms * phase.resistance!,
      })),
      inductance: motor.inductance!.map((row) => row.map((entry) => ohms * entry)),
    },
    {
      ...request,
      currentLimit: amperes * currentLimit,
      currentMin: currentMin && amperes * currentMin,
      voltageLimit: voltageLimit && volts * voltageLimit,
    },
  ];
}

function relabelled(motor: Motor, request: DesignRequest, order: number[]): [Motor, DesignRequest] {
  return [
    {
      ...motor,
      phases: order.map((from) => motor.phases[from]),
      inductance: order.map((row) => order.map((column) => motor.inductance![row][column])),
    },
    { ...request, openPhases: request.openPhases?.map((phase) => order.indexOf(phase - 1) + 1) },
  ];
}

test('rotating, relabelling or rescaling a motor changes its design only as it should', () => {
  for (const { seed, motor, request, most } of feasibleProblems(12, 400)) {
    const random = seededRandom(seed);
    const lead = random.uniform(0, 2 * Math.PI);
    const places = motor.phases.map(() => random.uniform());
    const order = indices(places.length).sort((first, second) => places[first] - places[second]);
    const topLoss = ({ motor, request, levels }: Design) => measureLevel(motor, request, levels.at(-1)!).loss;
    const loss = topLoss(synthesize({ motor, request }));
    // Torque and loss both scale as amperes times volts.
    const twins: [string, Motor, DesignRequest, number][] = [
      ['rotated', reshaped(motor, (series) => shiftSeries(series, lead)), request, 1],
      ['relabelled', ...relabelled(motor, request, order), 1],
      ['in milliamperes', ...rescaled(motor, request, 1e-4, 0.1), 1e-5],
      ['in kiloamperes', ...rescaled(motor, request, 1e3, 30), 3e4],
    ];
    for (const [name, twin, twinRequest, factor] of twins) {
      const design = synthesize({ motor: twin, request: twinRequest });
      const where = `seed ${seed}, ${name}`;
      expect(Math.abs(design.maxTorque / most.driving / factor - 1), where).toBeLessThan(GAP);
      expect(Math.abs(design.maxBrakingTorque! / most.braking / factor - 1), where).toBeLessThan(GAP);
      expect(Math.abs(topLoss(design) / loss / factor - 1), where).toBeLessThan(2e-3);
    }
  }
});
