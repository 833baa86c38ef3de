// What the benchmark runs inside the app. As text, since the app cannot see what tsx adds to a function.
import type { ElectronApplication, Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../tests/window/launch';

export interface Counters {
  seconds: number;
  /** The refreshes of the screen before which a canvas was drawn anew. */
  frames: number;
  samples: number;
  /** Counted here from the blocks' times, apart from the scope's own count. */
  missing: number;
  channels: number;
  sampleRateHz: number;
}

export async function installProbes(page: Page): Promise<void> {
  await page.evaluate(`{
    const probe = (window.probe = { frames: 0, samples: 0, missing: 0, channels: 0, sampleRateHz: 0 });
    let drawn = false;
    for (const name of ['clearRect', 'putImageData']) {
      const original = CanvasRenderingContext2D.prototype[name];
      CanvasRenderingContext2D.prototype[name] = function (...values) {
        drawn = true;
        original.apply(this, values);
      };
    }
    (function count() {
      if (drawn) probe.frames++;
      drawn = false;
      requestAnimationFrame(count);
    })();
    let end;
    phasewright.listen('scope:blocks', (blocks) => {
      for (const { startTime, sampleRateHz, samples } of blocks) {
        if (end !== undefined) probe.missing += Math.abs(Math.round((startTime - end) * sampleRateHz));
        for (const value of samples[0]) if (Number.isNaN(value)) probe.missing++;
        end = startTime + samples[0].length / sampleRateHz;
        Object.assign(probe, { samples: probe.samples + samples[0].length, channels: samples.length, sampleRateHz });
      }
    });
    phasewright.listen('session:changed', ({ status }) => {
      if (status) probe.offAt = status.mode === 'off' ? (probe.offAt ?? Date.now()) : undefined;
    });
  }`);
}

export function readCounters(page: Page): Promise<Counters> {
  return page.evaluate('({ ...probe, seconds: performance.now() / 1000 })');
}

/** Redraws a Chart.js chart with axes and no data at every refresh, until the returned function is called. */
export async function showEmptyChart(page: Page, size: { width: number; height: number }) {
  await page.evaluate(readFileSync(join(projectRoot, 'node_modules/chart.js/dist/chart.umd.js'), 'utf8') + ';0');
  await page.evaluate(`{
    const canvas = Object.assign(document.createElement('canvas'), ${JSON.stringify(size)});
    Object.assign(canvas.style, { position: 'fixed', left: '200px', top: '150px' });
    document.body.append(canvas);
    const options = { animation: false, responsive: false, scales: { x: { type: 'linear' }, y: {} } };
    const chart = new Chart(canvas, { type: 'line', data: { datasets: [] }, options });
    probe.emptyChart = canvas;
    (function draw() {
      if (!canvas.isConnected) return chart.destroy();
      chart.update();
      requestAnimationFrame(draw);
    })();
  }`);
  return () => page.evaluate('probe.emptyChart.remove()');
}

/** From the mouse's click on STOP until the page learns that the bridge is off. */
export async function timeStopMs(page: Page): Promise<number> {
  await page.getByRole('button', { name: 'STOP' }).hover();
  await page.mouse.down();
  const clickedAt = Date.now();
  await page.mouse.up();
  for (;;) {
    const offAt = await page.evaluate<number | undefined>('probe.offAt');
    if (offAt !== undefined) return offAt - clickedAt;
    await page.waitForTimeout(20);
  }
}

/** The returned function gives the longest wait of a timer since its last call, which the heartbeat shares. */
export async function watchMainProcess(app: ElectronApplication): Promise<() => Promise<number>> {
  await app.evaluate(`{
    let last = performance.now();
    globalThis.stalls = [0];
    setInterval(() => {
      stalls[0] = Math.max(stalls[0], performance.now() - last);
      last = performance.now();
    }, 10).unref();
    0;
  }`);
  return () => app.evaluate<number>('stalls.splice(0, 1, 0)[0]');
}
