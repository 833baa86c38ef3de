// Takes the pictures in docs/images from the built app: npx tsx scripts/guide-pictures.ts
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchApp, projectRoot } from '../tests/window/launch';

const folder = mkdtempSync(join(tmpdir(), 'phasewright-'));
const app = await launchApp(folder, { PHASEWRIGHT_SIMULATION_SPEED: '100' });
try {
  const page = await app.firstWindow();
  page.setDefaultTimeout(600_000);
  await page.emulateMedia({ colorScheme: 'light' });

  /** Waits for the button, takes the picture if one is named, and presses. */
  const press = async (name: string | RegExp, picture?: string): Promise<void> => {
    const button = page.getByRole('main').getByRole('button', { name, exact: true, disabled: false });
    await button.or(page.getByRole('alert')).first().waitFor();
    if (!(await button.isVisible())) throw new Error(await page.getByRole('main').innerText());
    if (picture) await page.screenshot({ path: join(projectRoot, 'docs/images', `${picture}.png`) });
    await button.click();
  };

  await press(/^Try a simulated/);
  await press('Identify');
  await press('Next: Synthesize', 'identify');
  await press('Next: Flash', 'synthesize');
  await press('Flash');
  await press('Next: Verify');
  await press('Verify');
  await press('Verify again', 'window');
} finally {
  await app.close();
  rmSync(folder, { recursive: true, force: true });
}
