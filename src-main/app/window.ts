/** Coppice's one window. */
import { BrowserWindow, nativeTheme } from 'electron';
import { join } from 'node:path';
import icon from '../../resources/icon.png?asset';
import { log } from './log';
import type { Preferences } from './preferences';

export function createWindow(preferences: Preferences): BrowserWindow {
  nativeTheme.themeSource = preferences.values.theme;
  const window = new BrowserWindow({
    ...preferences.values.size,
    minWidth: 1000,
    minHeight: 600,
    title: 'Coppice',
    icon,
    // The page's own background, so that it does not flash while loading.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181a' : '#f6f7f5',
    webPreferences: {
      preload: join(import.meta.dirname, '../preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    preferences.set({ size: { width, height } });
  });
  // Runs live in the main process and the project on disk, so a page that died loses nothing by loading again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log.write(`The page ended: ${reason}`);
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
  });
  return window;
}
