import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const qemuFlags = ['-M', 'mps2-an386', '-display', 'none', '-nic', 'none'];

export function buildArm(folder: string, ...images: ('core' | 'drive' | 'replay')[]) {
  execFileSync(process.execPath, [
    fileURLToPath(new URL('../../scripts/build-arm.mjs', import.meta.url)),
    folder,
    ...images,
  ]);
}
