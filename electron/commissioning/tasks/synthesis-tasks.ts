import { synthesize, synthesizeFallbacks } from '../../core/synthesis/synthesize';

export const synthesisTasks = { synthesize, synthesizeFallbacks };
