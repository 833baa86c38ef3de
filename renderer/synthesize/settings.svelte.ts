import type { Job } from '../../electron/commissioning/job/job';
import { defaultRequest } from '../../electron/core/motor/default-request';
import { DEFAULT_RIPPLE_TOLERANCE, type DesignRequest } from '../../electron/core/motor/design';
import type { App } from '../lib/app.svelte';

export type LimitName = 'currentLimit' | 'voltageLimit' | 'speedRpm';
type Limits = Partial<Record<LimitName, number>>;

/** What the page's controls hold. An empty field is undefined, and a wrong one NaN. */
export class Settings {
  values: Omit<DesignRequest, LimitName> & Limits;
  /** Where the sliders end: the nameplate and the bus for a measured motor, and otherwise what is typed. */
  most: Limits;
  /** Phases that identification found open. No setting closes them. */
  readonly brokenPhases: number[];

  constructor({ job: { id, identification, design }, steps, preferences: { nameplate } }: App) {
    const typed = nameplate?.jobId === id ? { currentLimit: nameplate.currentLimit, speedRpm: nameplate.speedRpm } : {};
    const fresh = identification
      ? defaultRequest(identification)
      : { ...typed, rippleTolerance: DEFAULT_RIPPLE_TOLERANCE };
    const values =
      design && steps.synthesize.state === 'finished' ? { ...design.request, harmonics: undefined } : fresh;
    const { currentLimit, voltageLimit, speedRpm }: Limits = identification
      ? { ...identification.rating, voltageLimit: identification.busVoltage }
      : values;
    this.values = $state(values);
    this.most = $state({ currentLimit, voltageLimit, speedRpm });
    this.brokenPhases = identification?.openPhases ?? [];
  }

  get whyIncomplete(): string | undefined {
    const { currentLimit, voltageLimit, speedRpm } = this.values;
    if (Object.values(this.values).some(Number.isNaN)) return 'Correct the marked field.';
    if (currentLimit === undefined) return 'Type the most current that the motor may carry.';
    return voltageLimit !== undefined && speedRpm === undefined ? 'Type the top speed too.' : undefined;
  }

  get request(): DesignRequest | undefined {
    return this.whyIncomplete ? undefined : ($state.snapshot(this.values) as DesignRequest);
  }

  canMeet({ openPhases = [] }: DesignRequest): boolean {
    return this.brokenPhases.every((phase) => openPhases.includes(phase));
  }
}

let last: { settings: Settings; motor: string } | undefined;

/** The settings outlast a visit to another page, but never the motor that they were for. */
export function settingsFor(app: App): Settings {
  const motor = motorKey(app.job);
  if (last?.motor !== motor) last = { settings: new Settings(app), motor };
  return last.settings;
}

/** The job arrives as a new copy after every change, so its motor is known by content. */
export function motorKey({ id, motor }: Job): string {
  return JSON.stringify([id, motor]);
}
