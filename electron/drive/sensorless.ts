/** Of one phase of the equivalent star. */
export interface WindingValues {
  resistance: number;
  inductance: number;
}

/** The tests that a drive offers when it has neither an encoder nor an exciter. */
export interface SensorlessTester {
  /** The most that `measureWinding` may put through the motor, in amperes. The drive chooses it, not the caller. */
  readonly windingTestCurrent: number;
  /** The drive sees electrical speed alone. Until it is told better, it takes the motor to have one pole pair. */
  setPolePairs(polePairs: number): void;
  /** The drive's own test, at standstill. Once begun it runs to its end, and only then does an abort take effect. */
  measureWinding(signal: AbortSignal): Promise<WindingValues>;
  /**
   * Drags the rotor up from rest with a turning current, then lets it coast. It ends below `speed` if the bus
   * voltage runs short, and resolves with the speed at which the field last turned: the rotor may have slipped.
   */
  spinAndRelease(ramp: { current: number; speed: number; seconds: number }, signal: AbortSignal): Promise<number>;
}
