import { expect, inspectScreen, test } from './fixtures';
import { request } from './launch';

test('the window opens on Start', async ({ page }) => {
  await request(page, 'connect:simulated');
  await expect(page.getByText('Off, at rest')).toBeVisible();
  await inspectScreen(page, 'start');
});
