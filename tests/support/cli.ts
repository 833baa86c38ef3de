import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { projectPath } from './paths';

/** Starts the built command line. It is killed if it outlives the test. */
export function startCli(args: (string | number)[], cwd?: string) {
  const child = spawn(process.execPath, [projectPath('dist/cli.cjs'), ...args.map(String)], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, finished };
}

export function runCli(args: (string | number)[], cwd?: string) {
  const { child, finished } = startCli(args, cwd);
  child.stdin.end();
  return finished;
}
