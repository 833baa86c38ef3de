import { existsSync, readFileSync } from 'node:fs';
import { parseRig, type Rig, type RigInput } from '../../electron/files/formats/rig-file';
import { projectPath, referenceRigPath } from './paths';

/** The keys of `motor`, `rating`, `drive`, `encoder`, `plant` and `link` replace the rig's one by one. */
export type RigOverrides = {
  [Key in keyof RigInput]?: Key extends 'faults' ? RigInput[Key] : Partial<RigInput[Key]>;
};

/** A rig given whole, or by its name among the reference rigs, the demo rigs and the paper's. */
export function loadRig(source: string | RigInput, overrides: RigOverrides = {}): Rig {
  const rig = typeof source === 'string' ? readNamedRig(source) : { ...source };
  for (const [key, value] of Object.entries(overrides)) {
    rig[key] = typeof value === 'object' && !Array.isArray(value) ? { ...rig[key], ...value } : value;
  }
  return parseRig(rig);
}

function readNamedRig(name: string) {
  const examples = ['rigs', 'paper'].map((folder) => projectPath('examples', folder, `${name}.json`));
  return JSON.parse(readFileSync([referenceRigPath(name), ...examples].find(existsSync) ?? name, 'utf8'));
}
