import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chooseFiles, expect, goTo, inspectScreen, press, test } from './fixtures';
import { openKnownJob, saveKnownJob } from './known-job';
import { request } from './launch';

test.use({ simulationSpeed: 100 });

test('Flash shows the change, reads back, and restores a backup; Verify can fail', async ({ app, page, folder }) => {
  const saved = async () =>
    (
      await page
        .getByRole('row', { name: /^Saved/ })
        .getByRole('cell')
        .innerText()
    ).trim();
  await saveKnownJob(folder, 'outrunner', { createdAt: '2020-03-04T12:00:00.000Z' });
  await openKnownJob(page, folder);
  await goTo(page, 'Verify');
  await expect(page.getByText('Flash the design first.')).toBeVisible();
  await goTo(page, 'Flash');
  await expect(page.getByRole('row', { name: 'Current limit – 20 A' })).toBeVisible();
  await press(page, 'Flash');
  await expect(page.getByText('The design is saved in the drive')).toBeVisible();
  const first = await saved();

  await page.getByText('Expert settings').click();
  await page.getByLabel('Follow a changing load').check();
  await press(page, 'Flash again…');
  await expect(page.getByRole('row', { name: 'Load observer off on' })).toBeVisible();
  await inspectScreen(page, 'flash-plan');
  await press(page, 'Flash');
  await expect(page.getByText('The design is saved in the drive')).toBeVisible();
  const second = await saved();
  expect(second).not.toBe(first);
  await press(page, `Restore ${first}`);
  await expect(page.getByText(`The drive holds the backup ${first}`)).toBeVisible();
  await expect(page.getByRole('button', { name: 'Show what will change' })).toBeVisible();
  expect(await saved()).toBe(first);
  await expect(page.getByRole('row', { name: /^Applied/ })).toContainText(first);
  await inspectScreen(page, 'flash-restored');

  await request(page, 'flash:write', {});
  await request(page, 'connect:inject', 'Encoder slipped by 20 electrical degrees');
  await goTo(page, 'Verify');
  await page.getByLabel('Notes').fill('<b>Coupling</b> replaced');
  await press(page, 'Verify');
  await expect(page.getByRole('row', { name: /^Encoder is aligned Failed/ })).toBeVisible({ timeout: 200_000 });
  await expect(page.getByRole('button', { name: 'Verify Failed' })).toBeVisible();
  await inspectScreen(page, 'verify-failed');
  await page.getByRole('radio', { name: 'Earlier visit' }).check();
  await expect(page.getByRole('heading', { name: /Since the visit of \d March 2020/ })).toBeVisible();
  await inspectScreen(page, 'verify-earlier-visit');

  const html = join(folder, 'report.html');
  await chooseFiles(app, html);
  await press(page, 'Save as HTML');
  await expect(page.getByText(`saved as ${html}`)).toBeVisible();
  expect(readFileSync(html, 'utf8')).toMatch(/<h1>Failed[^]*Coupling&[^]*replaced/);

  await page.getByText('More settings').click();
  for (const [paper, widthPoints] of [
    ['A4', '59\\d'],
    ['Letter', '612'],
  ]) {
    const pdf = join(folder, `${paper}.pdf`);
    await page.getByLabel('Paper').selectOption(paper);
    await chooseFiles(app, pdf);
    await press(page, 'Save the report as PDF');
    await expect(page.getByText(`saved as ${pdf}`)).toBeVisible();
    expect(readFileSync(pdf, 'latin1')).toMatch(new RegExp(`MediaBox \\[0 0 ${widthPoints}`));
  }

  await goTo(page, 'Start');
  await expect(page.getByRole('row', { name: /Outrunner.*Failed/ })).toBeVisible();
  await inspectScreen(page, 'start-jobs');
});
