import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import log from 'electron-log/node';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { clamp } from '../core/statistics';

const SMALLEST = { width: 1024, height: 620 };
const USUAL = { width: 1366, height: 768, maximized: false };

const sizeSchema = z.object({ width: z.int(), height: z.int(), maximized: z.boolean() });
const sizePath = (): string => join(app.getPath('userData'), 'window.json');

function rememberedSize(): z.infer<typeof sizeSchema> {
  try {
    return sizeSchema.parse(JSON.parse(readFileSync(sizePath(), 'utf8')));
  } catch {
    return USUAL;
  }
}

function rememberSize(window: BrowserWindow): void {
  const { width, height } = window.getNormalBounds();
  try {
    writeFileAtomic.sync(sizePath(), JSON.stringify({ width, height, maximized: window.isMaximized() }));
  } catch (error) {
    log.warn(error);
  }
}

export function createWindow(): BrowserWindow {
  const { width, height, maximized } = rememberedSize();
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Phasewright',
    width: clamp(width, SMALLEST.width, room.width),
    height: clamp(height, SMALLEST.height, room.height),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#11161c' : '#f3f5f8',
    webPreferences: {
      preload: join(__dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would download a dictionary.
      spellcheck: false,
      // The page's heartbeat has to go on behind other windows.
      backgroundThrottling: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => rememberSize(window));
  return window;
}
