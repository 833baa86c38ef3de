import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/**
 * A simulated drive that holds a design for its true motor, with the load coupled, at the far end of a real pty.
 * For Playwright and the benchmark, which have no `onTestFinished`.
 */
export async function serveFlashedDrive(rigPath: string, folder: string) {
  const [hostPath, drivePath] = [join(folder, 'host'), join(folder, 'drive')];
  const children: ChildProcess[] = [];
  const close = () => children.forEach((child) => child.kill());
  process.once('exit', close);
  children.push(spawn('socat', [`pty,rawer,link=${hostPath}`, `pty,rawer,link=${drivePath}`], { stdio: 'ignore' }));
  await once(children[0], 'spawn');
  while (!existsSync(hostPath) || !existsSync(drivePath)) await setTimeout(10);
  const run = (...args: string[]) => spawn(process.execPath, args, { cwd: projectRoot, stdio: 'pipe' });
  const simulator = run('dist/cli.cjs', 'simulate', rigPath, '--port', drivePath);
  children.push(simulator);
  await Promise.race([once(simulator.stdout, 'data'), once(simulator, 'exit')]);
  const flasher = run('--import', 'tsx', 'tests/scope/flash-true-design.ts', rigPath, hostPath);
  flasher.stderr.pipe(process.stderr);
  if ((await once(flasher, 'exit'))[0] !== 0) throw new Error('the simulated drive could not be flashed');
  const type = (line: string) => void simulator.stdin.write(`${line}\n`);
  type('couple');
  return { port: hostPath, type, close };
}
