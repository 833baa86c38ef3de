import { SolverError } from '../../errors';
import type { SettledRequest } from '../../motor/design';
import type { Motor } from '../../motor/motor';
import { meanSquare, seriesFrom, type Series } from '../../series';
import { sum } from '../../statistics';
import { minimize } from '../interior-point/minimize';
import type { Program, Solution } from '../interior-point/program';
import { dot, sampleCount, sharedWorkspace } from '../interior-point/workspace';
import { lossProgram, torqueProgram } from './assemble';
import { buildEqualities, type Equalities } from './equalities';
import { layOut, type Direction, type Layout } from './layout';
import { seriesFitter } from './sampling';
import { voltageRules, voltageShares, type VoltageRule } from './voltage-bounds';

/** Duality gaps, as shares of the optimum: what the first stage aims at and settles for, and what the second aims at. */
const TORQUE_GAP = 1e-6;
const WIDEST_TORQUE_GAP = 1e-3;
const LOSS_GAP = 2e-4;
/** Less than this share of the motor's torque scale counts as no torque. */
const LEAST_TORQUE = 1e-4;
/** Once one voltage passes the limit, all above this share of it are bounded too. */
const NEAR_LIMIT = 0.8;
const ROUNDING = 1e-7;

/** Torques are positive in the problem's direction. */
export interface Peak {
  torque: number;
  /** No currents give more. */
  upperBound: number;
  currents: Series[];
}

/** Losses are in units of the problem's own, which are proportional to watts. */
export interface LossOptimum {
  torque: number;
  currents: Series[];
  /** No currents lose less at this torque, and that bound rises with the torque at this slope or faster. */
  lowerBound: number;
  slope: number;
}

function notConverged(): SolverError {
  return new SolverError(
    'The solver did not converge, so it is not known whether a design exists.',
    'Allow a little more ripple or voltage, or change the number of harmonics, and try again.',
  );
}

/** One request in one direction, ready to be solved for the most torque, or for the least loss at a torque. */
export class TorqueProblem {
  private readonly space = sharedWorkspace();
  /** What each phase's mean square current adds to the loss. */
  private readonly lossWeights: number[];
  private readonly layout: Layout;
  private readonly equalities: Equalities;
  private readonly weights: number[];
  private readonly rules: VoltageRule[];
  /** Voltage bounds cost far more than all others and most are idle, so each enters only once it is needed. */
  private neededRules: VoltageRule[];

  constructor(
    private readonly motor: Motor,
    request: SettledRequest,
    direction: Direction,
    /** The same request at another order or speed: the voltage bounds that it needed will be needed here too. */
    similar?: TorqueProblem,
  ) {
    const layout = (this.layout = layOut(motor, request, direction));
    this.equalities = buildEqualities(this.space, layout);
    this.rules = voltageRules(motor, request, layout);
    this.neededRules = this.rules.filter((_, index) => similar?.neededRules.includes(similar.rules[index]));
    const known = layout.phases.map((phase) => motor.phases[phase].resistance ?? 0);
    const resistances = known.every((resistance) => resistance > 0) ? known : known.map(() => 1);
    this.weights = resistances.map((resistance) => resistance / sum(resistances));
    this.lossWeights = motor.phases.map(
      (_, phase) => (this.weights[layout.phases.indexOf(phase)] ?? 0) / layout.currentUnit ** 2,
    );
  }

  get needsVoltageBounds(): boolean {
    return this.neededRules.length > 0;
  }

  lossOf(currents: readonly Series[]): number {
    return sum(currents.map((current, phase) => this.lossWeights[phase] * meanSquare(current)));
  }

  /** Currents that change the mean torque by ΔT lose at least this times ΔT², whatever their ripple. */
  get leastCurvature(): number {
    return (
      1 / sum(this.layout.shapes.map((shape, phase) => (meanSquare(shape) * this.unit ** 2) / this.weights[phase]))
    );
  }

  meetsVoltage(currents: readonly Series[]): boolean {
    return this.voltageShares(currents).every((share) => share <= 1 + ROUNDING);
  }

  /** The first stage. Undefined, often early, if it is proved that no currents give `atLeast`, or any torque. */
  maximize(atLeast = 0): Peak | undefined {
    const isClosed = (gap: number, { objective, lowerBound }: Solution): boolean =>
      objective - lowerBound <= gap * -objective && Number.isFinite(objective);
    const isEmpty = ({ lowerBound }: Solution): boolean => -lowerBound < Math.max(atLeast / this.unit, LEAST_TORQUE);
    const solution = this.solve(this.firstStage, isEmpty, (found) => isClosed(TORQUE_GAP, found));
    if (isEmpty(solution)) return undefined;
    if (!solution.variables || !isClosed(WIDEST_TORQUE_GAP, solution)) throw notConverged();
    const currents = this.currentsOf(solution.variables);
    return { torque: -solution.objective * this.unit, upperBound: -solution.lowerBound * this.unit, currents };
  }

  /** The second stage. Undefined if it is proved that no currents give this torque. */
  minimizeLoss(torque: number): LossOptimum | undefined {
    const { layout } = this;
    // Currents within ±1 lose at most 1.
    const isEmpty = ({ lowerBound }: Solution): boolean => lowerBound > 1;
    const solution = this.solve(
      (rules) => lossProgram(this.firstStage(rules), layout, this.weights, torque / this.unit),
      isEmpty,
      ({ objective, lowerBound }) => lowerBound >= (1 - LOSS_GAP) * objective - ROUNDING ** 2,
    );
    if (isEmpty(solution)) return undefined;
    if (!solution.variables) throw notConverged();
    return this.optimumOf(torque, solution, solution.variables);
  }

  /** The least loss under the bounds that scale with the torque: the ripple band, and a one-way drive's floor at 0. */
  minimizeLossUnlimited(torque: number): LossOptimum | undefined {
    const { layout, space } = this;
    // With currents of at most 1 RMS, no peak comes near this.
    const far = Math.sqrt(sampleCount(layout.harmonics) * layout.phases.length);
    const wide = { ...layout, high: far, low: layout.low === 0 ? 0 : -far };
    const solution = space.scoped(() => {
      const program = lossProgram(
        torqueProgram(space, wide, this.equalities, []),
        wide,
        this.weights,
        torque / this.unit,
      );
      return minimize(space, program, ({ objective, lowerBound }) => lowerBound >= (1 - LOSS_GAP) * objective);
    });
    return solution.variables && this.optimumOf(torque, solution, solution.variables);
  }

  private get unit(): number {
    return Math.abs(this.layout.torqueUnit);
  }

  private readonly firstStage = (rules: readonly VoltageRule[]): Program =>
    torqueProgram(this.space, this.layout, this.equalities, rules);

  /** `isHopeless` judges the lower bound, which holds whatever voltage bounds are left out. */
  private solve(
    assemble: (rules: readonly VoltageRule[]) => Program,
    isHopeless: (solution: Solution) => boolean,
    isGood: (solution: Solution) => boolean,
  ): Solution {
    const { space } = this;
    for (;;) {
      const solution = space.scoped(() =>
        minimize(space, assemble(this.neededRules), (found) => isHopeless(found) || isGood(found)),
      );
      if (!solution.variables || isHopeless(solution) || this.neededRules.length === this.rules.length) return solution;
      const shares = this.voltageShares(this.currentsOf(solution.variables));
      const isNeeded = (rule: VoltageRule): boolean => this.neededRules.includes(rule);
      if (this.rules.every((rule, index) => isNeeded(rule) || shares[index] <= 1)) return solution;
      this.neededRules = this.rules.filter((rule, index) => isNeeded(rule) || shares[index] > NEAR_LIMIT);
    }
  }

  private voltageShares(currents: readonly Series[]): number[] {
    return voltageShares(
      this.rules,
      this.layout.phases.map((phase) => currents[phase]),
    );
  }

  private optimumOf(torque: number, { lowerBound, slope }: Solution, variables: Float64Array): LossOptimum {
    const { meanTorque } = this.equalities;
    const perTorque = 1 / (this.unit * Math.sqrt(dot(meanTorque, meanTorque)));
    return { torque, currents: this.currentsOf(variables), lowerBound, slope: slope * perTorque };
  }

  private currentsOf(variables: Float64Array): Series[] {
    const { phases, harmonics, stride, currentUnit } = this.layout;
    const fit = seriesFitter(harmonics, currentUnit);
    return this.motor.phases.map((_, phase) =>
      phases.includes(phase)
        ? fit(variables.subarray(phases.indexOf(phase) * stride))
        : seriesFrom(harmonics, () => [0, 0]),
    );
  }
}
