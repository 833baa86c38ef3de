import { fitCoasts } from '../../core/sensorless/fit-coasts';

export const sensorlessTasks = { fitCoasts };
