import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratchFolder } from './paths';

/** Two real serial ports joined by a null-modem cable. `unplug` takes both away, as pulling a USB cable does. */
export async function ptyPair() {
  const folder = scratchFolder();
  const [hostPath, drivePath] = [join(folder, 'host'), join(folder, 'drive')];
  const socat = spawn('socat', [`pty,rawer,link=${hostPath}`, `pty,rawer,link=${drivePath}`], { stdio: 'ignore' });
  await once(socat, 'spawn');
  const closed = once(socat, 'close');
  const unplug = async () => {
    socat.kill();
    await closed;
  };
  onTestFinished(unplug);
  await vi.waitUntil(() => existsSync(hostPath) && existsSync(drivePath), { timeout: 30_000, interval: 10 });
  return { hostPath, drivePath, unplug };
}
