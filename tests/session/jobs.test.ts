import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { JobStore } from '../../electron/commissioning/job/job-store';
import { InputError, NoDesignError } from '../../electron/core/errors';
import { scratchFolder } from '../support/paths';
import { designedSession, knownJob, startSession, stepStates, until } from './known-job';

describe('the steps of a job', () => {
  it('go out of date behind a newer result, and are not used then', async () => {
    const { session, request } = await designedSession();
    await expect(session.verify()).rejects.toThrow(/does not hold/);
    await session.flash();
    await session.verify();
    expect(stepStates(session)).toEqual(['finished', 'finished', 'finished', 'finished']);
    const { stored, job } = session.state;
    expect(stored!.setup.tuning.loadTorque).toBeCloseTo(0.8, 1);
    expect(await session.report()).toContain(stored!.checksum);

    await expect(session.synthesize({ ...request, openPhases: [1] })).rejects.toThrow(NoDesignError);
    expect(session.state.job).toBe(job);
    await session.synthesize({ ...request, harmonics: 15 });
    expect(stepStates(session)).toEqual(['finished', 'finished', 'out-of-date', 'out-of-date']);
    await expect(session.report()).rejects.toThrow(/no up-to-date verdict/);
    await expect(session.verify()).rejects.toThrow(/does not hold/);
    expect((await session.listJobs())[0].verdict).toBeUndefined();
    await session.flash();
    expect(stepStates(session)).toEqual(['finished', 'finished', 'finished', 'out-of-date']);
  });

  it('run one at a time, but for a newer design request', async () => {
    const { session, request } = await designedSession();
    const requests = [14, 15].map((harmonics) => session.synthesize({ ...request, harmonics }));
    expect((await Promise.allSettled(requests)).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect(session.state.job.design!.request.harmonics).toBe(15);
    const flashing = session.flash();
    expect(() => session.newJob()).toThrow(/still running/);
    await expect(session.synthesize(request)).rejects.toThrow(/still running/);
    await expect(session.jog({ mode: 'coast' })).rejects.toThrow(/still running/);
    await flashing;
    expect(stepStates(session)).toEqual(['finished', 'finished', 'finished', 'empty']);
  });

  it('ask a person only at standstill, and withdraw the question on STOP', async () => {
    const { session, endpoint, simulation } = await designedSession('six-phase');
    await session.connect({ ...endpoint, simulation: undefined });
    await session.flash();
    await session.jog({ mode: 'speed', speed: 100, commutation: 'designed' });
    await simulation.clock.sleep(0.2);
    await session.stop();
    const verifying = expect(session.verify()).rejects.toThrow(/Stopped/);
    await until(session, ({ steps }) => /Still turning at \d+ rpm/.test(steps.verify.progress?.activity ?? ''));
    await until(session, ({ question }) => question?.kind === 'load-can-drive');
    expect(simulation.truth.speed).toBe(0);
    session.answer(false);
    await until(session, ({ question }) => question?.kind === 'couple-load');
    await session.stop();
    await verifying;
    expect(session.state.question).toBeUndefined();
  });

  it('keep measurements from being overwritten by a file', async () => {
    const { session } = await designedSession();
    const { id, design, motor } = session.state.job;
    await session.adoptDesign(JSON.parse(JSON.stringify(design)));
    await session.flash();
    expect(session.state.job.id).toBe(id);
    await session.adoptMotor({ ...motor!, polePairs: 2 });
    expect(stepStates(session)).toEqual(['finished', 'empty', 'empty', 'empty']);
    expect((await session.listJobs()).map(({ identified }) => identified).sort()).toEqual([false, true]);
  });
});

describe('a job on disk', () => {
  it('reopens as it was when the app crashed in a step, and goes on', async () => {
    const { session, folder, endpoint } = await designedSession();
    await session.describeJob({ technician: 'Night shift' });
    await session.flash();
    const left = scratchFolder();
    const verifying = session.verify().catch(() => undefined);
    await until(session, ({ status }) => status?.mode === 'speed');
    cpSync(folder, left, { recursive: true });
    await session.close();
    await verifying;

    const restarted = startSession(left);
    await restarted.openJob((await restarted.listJobs())[0].id);
    expect(stepStates(restarted)).toEqual(['finished', 'finished', 'finished', 'empty']);
    await restarted.connect(endpoint);
    await restarted.verify();
    const report = await restarted.report();
    expect(report).toMatch(/<h1>Passed.*Night shift/s);
    await restarted.openJob(restarted.state.job.id);
    expect(await restarted.report()).toBe(report);
  });

  it('is compared with the last earlier visit to the same motor and drive', async () => {
    const folder = scratchFolder();
    const job = await knownJob();
    const visit = (id: string, year: number, changes = {}) =>
      new JobStore(folder).save({ ...job, id, createdAt: `${year}-01-01T00:00:00.000Z`, ...changes });
    await visit('first', 2020);
    await visit('second', 2021);
    await visit('elsewhere', 2022, { drive: { ...job.drive, id: 'other' } });
    await visit('this', 2023);
    await visit('later', 2024);
    const session = startSession(folder);
    await session.openJob('this');
    expect((await session.earlierVisit())!.date).toMatch(/^2021/);
  });

  it.each<[string, (text: string) => string, RegExp]>([
    ['cut short', (text) => text.slice(0, 500), /not valid JSON/],
    ['from a newer release', (text) => text.replace('job/1', 'job/2'), /newer release/],
    ['without its calibration', (text) => text.replace('"calibration"', '"lost"'), /calibration is missing/],
  ])('is refused and left alone when %s', async (_, damage, words) => {
    const folder = scratchFolder();
    const job = await knownJob();
    await new JobStore(folder).save(job);
    const path = join(folder, job.id, 'job.json');
    const damaged = damage(readFileSync(path, 'utf8'));
    writeFileSync(path, damaged);
    mkdirSync(join(folder, 'not a job'));
    const session = startSession(folder);
    await expect(session.openJob(job.id)).rejects.toThrow(words);
    await expect(session.openJob('../elsewhere')).rejects.toThrow(InputError);
    expect(await session.listJobs()).toEqual([]);
    expect(readFileSync(path, 'utf8')).toBe(damaged);
  });

  it('reports a disk that takes nothing, and keeps the work in memory', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    const session = startSession(file);
    await session.adoptMotor((await knownJob()).motor!);
    expect(session.state.saveFailure!.message).toMatch(/Cannot write/);
    expect(session.state.steps.identify.state).toBe('finished');
  });
});
