import { Worker } from 'node:worker_threads';
import { describe, expect, it, onTestFinished } from 'vitest';
import { threadCompute } from '../../electron/cli/thread-compute';
import { inlineCompute } from '../../electron/commissioning/compute';
import { RemoteCompute } from '../../electron/commissioning/remote-compute/remote-compute';
import { CancelledError, NoDesignError, SolverError } from '../../electron/core/errors';
import { projectPath } from '../support/paths';
import { loadRig } from '../support/rigs';

const workerPath = projectPath('dist/task-worker.cjs');
const input = { motor: loadRig('servo').motor, request: { currentLimit: 2, harmonics: 13, rippleTolerance: 0.001 } };

/** The first workers run these scripts, and the later ones are sound. */
function computeWith(...scripts: string[]) {
  const exits: Promise<unknown>[] = [];
  const compute = new RemoteCompute(({ onReply, onExit }) => {
    const script = scripts.shift();
    const worker = new Worker(script ?? workerPath, { eval: script !== undefined });
    worker.on('message', onReply).on('exit', onExit);
    exits.push(new Promise((resolve) => worker.on('exit', resolve)));
    return { send: (request) => worker.postMessage(request), kill: () => void worker.terminate() };
  });
  onTestFinished(() => compute.close());
  return { compute, exits };
}

const DIES = "require('worker_threads').parentPort.on('message', () => process.exit(1))";
const HANGS = 'for (;;);';

describe('computing in a worker', () => {
  it('gives the results, the progress and the errors of computing in place', async () => {
    const compute = threadCompute(workerPath);
    onTestFinished(() => compute.close());
    const activities: string[] = [];
    const [refused, design] = await Promise.all([
      compute.run('synthesize', { ...input, request: { ...input.request, openPhases: [1] } }).catch((error) => error),
      compute.run('synthesize', input, { report: ({ activity }) => activities.push(activity) }),
    ]);
    expect(refused).toBeInstanceOf(NoDesignError);
    expect(refused.remedy).not.toBe('');
    expect(design.maxTorque).toBeCloseTo((await inlineCompute.run('synthesize', input)).maxTorque, 6);
    expect(activities).not.toEqual([]);
  });

  it('runs a task again whose worker died', async () => {
    const { compute, exits } = computeWith(DIES);
    expect((await compute.run('synthesize', input)).maxTorque).toBeGreaterThan(0);
    expect(exits).toHaveLength(2);
  });

  it('gives up a task that kills two workers, and serves the next', async () => {
    const { compute } = computeWith(DIES, DIES);
    const [first, next] = [compute.run('synthesize', input), compute.run('synthesize', input)];
    await expect(first).rejects.toThrow(SolverError);
    expect((await next).maxTorque).toBeGreaterThan(0);
  });

  it('fails in words when the worker cannot start', async () => {
    await expect(threadCompute(projectPath('dist/missing.cjs')).run('synthesize', input)).rejects.toThrow(SolverError);
  });

  it('kills a worker that is stuck in a cancelled task', async () => {
    const { compute, exits } = computeWith(HANGS);
    const cancel = new AbortController();
    const [stuck, next] = [
      compute.run('synthesize', input, { signal: cancel.signal }),
      compute.run('synthesize', input),
    ];
    cancel.abort(new CancelledError());
    await expect(stuck).rejects.toThrow(CancelledError);
    await exits[0];
    expect((await next).maxTorque).toBeGreaterThan(0);
  });

  it("never gives a cancelled task's result to the next", async () => {
    const { compute } = computeWith();
    await compute.run('synthesize', input);
    const cancel = new AbortController();
    const cancelled = compute.run('synthesize', input, { signal: cancel.signal });
    const next = compute.run('synthesize', { ...input, request: { ...input.request, harmonics: 15 } });
    cancel.abort(new CancelledError());
    await expect(cancelled).rejects.toThrow(CancelledError);
    expect((await next).request.harmonics).toBe(15);
  });

  it('ends its tasks and its worker when closed', async () => {
    const { compute, exits } = computeWith(HANGS);
    const tasks = Promise.allSettled([compute.run('synthesize', input), compute.run('synthesize', input)]);
    compute.close();
    expect((await tasks).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    expect(await Promise.all(exits)).toHaveLength(1);
  });
});
