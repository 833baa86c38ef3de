import { app, BrowserWindow } from 'electron';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const PAGE_NUMBER = `<div style="width: 100%; text-align: center; font: 8pt sans-serif; color: #57606a">
Page <span class="pageNumber"></span> of <span class="totalPages"></span></div>`;

/** Prints a page of HTML in a hidden window that runs no script. */
export async function printToPdf(html: string, pageSize: 'A4' | 'Letter'): Promise<Uint8Array> {
  const folder = await mkdtemp(join(app.getPath('temp'), 'phasewright-'));
  const window = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, javascript: false, spellcheck: false },
  });
  try {
    const path = join(folder, 'report.html');
    await writeFile(path, html);
    await window.loadFile(path);
    return await window.webContents.printToPDF({
      pageSize,
      printBackground: true,
      displayHeaderFooter: true,
      headerTemplate: '<span></span>',
      footerTemplate: PAGE_NUMBER,
    });
  } finally {
    window.destroy();
    await rm(folder, { recursive: true, force: true });
  }
}
