import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CancelledError, DriveError } from '../../electron/core/errors';
import { designedSession, simulated, stepStates, until } from './known-job';

/** The drive holds a design at the full current, and the job has a newer one at half. */
async function aboutToOverwrite() {
  const parts = await designedSession();
  const { session, request } = parts;
  await session.flash();
  const old = session.state.stored!.checksum;
  await session.synthesize({ ...request, currentLimit: request.currentLimit / 2 });
  return { ...parts, old };
}

async function checksumAfterRestart({ session, simulation }: Awaited<ReturnType<typeof designedSession>>) {
  simulation.powerCycle();
  await until(session, ({ connection }) => connection.state === 'connected');
  expect(session.state.status!.appliedChecksum).toBe(session.state.stored?.checksum);
  return session.state.stored?.checksum;
}

describe('flashing', () => {
  it('shows what will change, writes just that, and lasts through a power cycle', async () => {
    const parts = await aboutToOverwrite();
    const { session, request, old } = parts;
    await session.previewFlash();
    const plan = session.state.flashPlan!;
    const [now, next] = [1, 0.5].map((share) => `${share * request.currentLimit} A`);
    expect(plan.rows).toContainEqual({ label: 'Current limit', now, next });
    expect((await session.drive!.status()).savedChecksum).toBe(old);
    await session.flash();
    expect(session.state.job.flash!.checksum).toBe(plan.checksum);
    expect(await checksumAfterRestart(parts)).toBe(plan.checksum);
  });

  it('plans again for other options or a newer design', async () => {
    const { session, request } = await designedSession();
    await session.previewFlash();
    await session.flash({ currentFeedback: false });
    expect(session.state.stored!.setup.tuning.currentBandwidth).toBe(0);
    await session.previewFlash();
    await session.synthesize({ ...request, currentLimit: 1 });
    await session.flash();
    expect(session.state.stored!.setup.currentLimit).toBe(1);
  });

  it('backs up what it overwrites, and so does restoring', async () => {
    const parts = await aboutToOverwrite();
    const { session, old } = parts;
    await session.flash();
    const newer = session.state.stored!.checksum;
    await session.restore(old);
    expect(await checksumAfterRestart(parts)).toBe(old);
    expect(session.state.job.backups.map(({ checksum }) => checksum)).toEqual([newer, old]);
    await expect(session.verify()).rejects.toThrow(/does not hold this job's design/);
    await expect(session.restore('00000000')).rejects.toThrow(/no backup/);
  });

  it('overwrites nothing when the backup cannot be saved', async () => {
    const { session, folder, old } = await aboutToOverwrite();
    const place = join(folder, session.state.job.id);
    rmSync(place, { recursive: true });
    writeFileSync(place, '');
    await expect(session.flash()).rejects.toThrow(/Cannot write/);
    expect((await session.drive!.status()).savedChecksum).toBe(old);
  });

  it.each([
    ['STOP', CancelledError],
    ['a pulled cable', DriveError],
    ['a power cut', DriveError],
  ])('keeps the old design after %s half-way', async (mishap, errorType) => {
    const parts = await aboutToOverwrite();
    const { session, simulation, old } = parts;
    const writing = until(session, ({ steps }) => /Writing/.test(steps.flash.progress?.activity ?? ''));
    if (mishap === 'STOP') void writing.then(() => session.stop());
    else if (mishap === 'a pulled cable') void writing.then(() => simulation.pullCable());
    else simulation.flash.cutPowerAfter(200);
    await expect(session.flash()).rejects.toThrow(errorType);
    expect(await checksumAfterRestart(parts)).toBe(old);
    expect(session.state.job.outOfDate).toContain('flash');
    await session.flash();
    expect(stepStates(session)).toEqual(['finished', 'finished', 'finished', 'empty']);
  });

  it('brakes a running motor first', async () => {
    const { session, simulation } = await aboutToOverwrite();
    await session.jog({ mode: 'speed', speed: 100, commutation: 'designed' });
    await simulation.clock.sleep(0.2);
    const speeds: number[] = [];
    session.onChange(
      ({ steps }) => /Writing/.test(steps.flash.progress?.activity ?? '') && speeds.push(simulation.truth.speed),
    );
    expect(simulation.truth.speed).toBeGreaterThan(90);
    await session.flash();
    expect(new Set(speeds.map(Math.abs))).toEqual(new Set([0]));
  });
});

describe('flashing is refused', () => {
  it.each([
    ['for another phase count', 'six-phase', {}, /is for 3 star phases, and this drive has 6/],
    ['above the rating', 'servo', { drive: { currentRating: 1 } }, /rated for 1 A/],
    ['on another drive', 'servo', { drive: { id: 'spare' } }, /not aligned with this drive's encoder/],
    ['on a drive with no encoder', 'servo', { encoder: { countsPerTurn: 0 } }, /cannot store/],
  ])('%s', async (_, name, overrides, words) => {
    const { session } = await designedSession();
    await session.connect(simulated(name, overrides).endpoint);
    await expect(session.flash()).rejects.toThrow(words);
    expect(session.state.steps.flash.state).toBe('failed');
    expect((await session.drive!.status()).savedChecksum).toBeUndefined();
  });

  it('for a design of another motor, or one that breaks its own bounds', async () => {
    const { session } = await designedSession();
    const design = session.state.job.design!;
    const ofAnother = { ...design, motor: { ...design.motor, polePairs: 9 } };
    await expect(session.flash({ design: ofAnother })).rejects.toThrow(/no up-to-date design/);
    const edited = { ...design, request: { ...design.request, currentLimit: 1 } };
    await expect(session.flash({ design: edited })).rejects.toThrow(/current/);
    expect(session.state.stored).toBeUndefined();
  });

  it("for another drive's backup", async () => {
    const { session, old } = await aboutToOverwrite();
    await session.flash();
    await session.connect(simulated('servo', { drive: { id: 'spare' } }).endpoint);
    await expect(session.restore(old)).rejects.toThrow(/taken from another drive/);
  });
});
