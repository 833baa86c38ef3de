import { _electron, type Page } from '@playwright/test';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Bridge, Input, Output, RequestName } from '../../electron/preload/contract';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** What is left of a 1366×768 screen under a title bar and a menu, and above a task bar. */
const CONTENT_SIZE = { width: 1366, height: 680 };

/** Chromium refuses to start as root with its sandbox on. */
export const sandboxFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export async function launchApp(dataFolder: string, env: Record<string, string> = {}, files: string[] = []) {
  const app = await _electron.launch({
    args: [...sandboxFlags, '-r', join(projectRoot, 'tests/window/old-node.cjs'), projectRoot, ...files],
    env: { ...process.env, PHASEWRIGHT_DATA_FOLDER: dataFolder, ...env },
  });
  const page = await app.firstWindow();
  await page.setViewportSize(CONTENT_SIZE);
  await page.getByRole('heading', { level: 1 }).waitFor();
  return app;
}

/** Makes a request as the page would: a short cut to the state that a test is about. */
export async function request<Name extends RequestName>(page: Page, name: Name, input?: Input<Name>) {
  const reply = await page.evaluate(
    ([name, input]) => (window as unknown as { phasewright: Bridge }).phasewright.request(name as string, input),
    [name, input] as unknown[],
  );
  if ('failure' in reply) throw new Error(reply.failure.message);
  return reply.output as Output<Name>;
}
