import { torqueEnvelope } from '../../core/synthesis/envelope';
import { synthesizeFallbacks } from '../../core/synthesis/fallbacks';
import { synthesize } from '../../core/synthesis/synthesize';
import { exportDesign } from '../../files/export/export-design';

export const synthesisTasks = { synthesize, synthesizeFallbacks, torqueEnvelope, exportDesign };
