import { DEFAULT_RIPPLE_TOLERANCE, type DesignRequest } from './design';
import type { Identification } from './identification';

/** The rest of the bus is headroom for changes of torque and for dead time. */
const BUS_SHARE = 0.9;

/** The request that follows from the technician's two figures and what identification found. */
export function defaultRequest({ rating, busVoltage, openPhases }: Identification): DesignRequest {
  return {
    currentLimit: rating.currentLimit,
    rippleTolerance: DEFAULT_RIPPLE_TOLERANCE,
    voltageLimit: Number((BUS_SHARE * busVoltage).toPrecision(3)),
    speedRpm: rating.speedRpm,
    ...(openPhases.length > 0 && { openPhases }),
  };
}
