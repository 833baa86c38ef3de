import { BrowserWindow, nativeTheme, screen } from 'electron';
import { join } from 'node:path';
import { clamp } from '../core/statistics';
import type { Settings } from './settings';

const SMALLEST = { width: 1024, height: 620 };

export function createWindow(settings: Settings): BrowserWindow {
  const { width, height, maximized } = settings.values.window;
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
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    void settings.change({ window: { width, height, maximized: window.isMaximized() } });
  });
  return window;
}
