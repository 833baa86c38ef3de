import { describe, expect, it, vi } from 'vitest';
import { runCli, startCli } from '../support/cli';
import { scratchFolder } from '../support/paths';
import { ptyPair } from '../support/pty';
import { designedFolder, expectError, resultsIn, SERVO_RATING } from './job-folder';
import { servedDrive } from './served-drive';

const PATIENCE = { timeout: 100_000, interval: 5 };

async function flashedOverPty() {
  const [folder, served] = [await designedFolder('six-phase'), await servedDrive('six-phase')];
  const flags = [...served.port, '--out', folder];
  expect((await runCli(['flash', ...flags, '--yes', '--no-fallbacks'])).status).toBe(0);
  const { truth } = served.simulation;
  const startTurning = async (...more: string[]) => {
    const cli = startCli(['verify', ...flags, '--yes', ...more]);
    await vi.waitUntil(() => truth.bridgeOn && truth.speed > 20, PATIENCE);
    return cli;
  };
  return { ...served, folder, flags, truth, startTurning };
}

function answering(args: string[], answers: string) {
  const { child, finished } = startCli(args);
  child.stdin.end(answers);
  return finished;
}

describe('on a real port', () => {
  it('a killed process leaves the bridge off within 250 ms, and a fault that the next command reports', async () => {
    const { startTurning, secondsUntilOff, truth, flags } = await flashedOverPty();
    const { child, finished } = await startTurning();
    child.kill('SIGKILL');
    await finished;
    expect(truth.bridgeOn).toBe(true);
    expect(await secondsUntilOff()).toBeLessThan(0.25);

    expectError(await runCli(['verify', ...flags, '--yes']), 1, /heard nothing.*--clear-fault/);
    expect(truth.bridgeOn).toBe(false);
    const cleared = await runCli(['flash', ...flags, '--dry-run', '--no-fallbacks', '--clear-fault']);
    expect(cleared).toMatchObject({ status: 0, stderr: expect.stringContaining('Clearing a fault') });
  });

  it.each(['SIGINT', 'SIGTERM'] as const)('%s is STOP, and warns of the coasting shaft', async (signal) => {
    const { startTurning, truth, folder } = await flashedOverPty();
    const { child, finished } = await startTurning();
    child.kill(signal);
    const result = await finished;
    expectError(result, 1, /Stopped before the end/);
    expect(result.stderr).toMatch(/still turning at \d+ rpm: do not touch/);
    expect(truth.bridgeOn).toBe(false);
    expect(resultsIn(folder)).not.toContain('report.html');
  });

  it('a pulled cable ends the command', async () => {
    const { startTurning, secondsUntilOff, unplug } = await flashedOverPty();
    const { finished } = await startTurning();
    await unplug();
    const result = await finished;
    expectError(result, 1, /cable/i);
    expect(result.stderr).toMatch(/may still turn/);
    expect(await secondsUntilOff()).toBeLessThan(0.25);
  });

  it('nothing moves or is written without a yes', async () => {
    const { flags, truth, simulation } = await flashedOverPty();
    const written = simulation.flash.bytesChanged;
    let energised = false;
    truth.onTick(({ bridgeOn }) => (energised ||= bridgeOn));
    expectError(await answering(['verify', ...flags], ''), 2, /Nobody answered.*--yes/);
    expectError(await answering(['verify', ...flags], 'y\nno\n'), 2, /would run away/);
    expectError(await answering(['verify', ...flags], 'n\n\nok\nN\n'), 1, /Stopped/);
    expectError(await answering(['flash', ...flags, '--no-fallbacks'], 'n\n'), 1, /Nothing was written/);
    const waiting = startCli(['verify', ...flags]);
    await vi.waitUntil(() => waiting.output.stderr.includes('[y/n]'), PATIENCE);
    waiting.child.kill('SIGINT');
    expectError(await waiting.finished, 1, /Stopped/);
    expect([energised, simulation.flash.bytesChanged]).toEqual([false, written]);
  });

  it('a port with no drive gives one line and no file', async () => {
    const [{ hostPath }, folder] = [await ptyPair(), scratchFolder()];
    const result = await runCli(['commission', '--port', hostPath, ...SERVO_RATING, '--yes', '--out', folder]);
    expectError(result, 1, /drive/);
    expect([result.stderr.trim().split('\n').length, resultsIn(folder)]).toEqual([1, []]);
  });
});
