import { synthesizeFallbacks } from '../../core/synthesis/fallbacks';
import { synthesize } from '../../core/synthesis/synthesize';

export const synthesisTasks = { synthesize, synthesizeFallbacks };
