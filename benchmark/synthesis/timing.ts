/** The result, and the lesser of the clock's time and the processor's, so that waiting for a core counts for no one. */
export function timed<Result>(work: () => Result): { result: Result; seconds: number } {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const result = work();
  const { user, system } = process.cpuUsage(usage);
  return { result, seconds: Math.min((performance.now() - start) / 1e3, (user + system) / 1e6) };
}

/** The least of many runs, which leaves out the first runs' compilation. */
export function bestSeconds(work: () => void): number {
  let best = Infinity;
  const end = performance.now() + 500;
  for (let runs = 0; runs < 20 || performance.now() < end; runs++) best = Math.min(best, timed(work).seconds);
  return best;
}
