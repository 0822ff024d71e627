/** The main process's entry. There is one Coppice at a time: a second start hands its files to the first. */
import { app } from 'electron';
import { resolve } from 'node:path';
import { z } from 'zod';
import { startApplication } from './application';
import { logFault } from './log';
import { lockDown } from './security';

/** Run from source, the first argument that is not a switch is the app's own folder. */
const launchPaths = process.argv
  .slice(1)
  .filter((argument) => !argument.startsWith('-'))
  .slice(process.defaultApp ? 1 : 0)
  .map((path) => resolve(path));

if (app.requestSingleInstanceLock({ launchPaths })) {
  process.on('uncaughtException', (error) => logFault('the main process', error));
  process.on('unhandledRejection', (error) => logFault('the main process', error));
  lockDown();
  const started = app.whenReady().then(() => startApplication(launchPaths));
  started.catch((error) => {
    logFault('starting', error);
    app.exit(1);
  });

  const handOver = async (paths: string[]) => {
    const { window, openFiles } = await started;
    if (window.isMinimized()) window.restore();
    window.focus();
    openFiles(paths);
  };
  app.on('second-instance', (_event, _arguments, _folder, data) => {
    void handOver(z.object({ launchPaths: z.array(z.string()) }).safeParse(data).data?.launchPaths ?? []);
  });
  // How macOS hands over a file that was double-clicked.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void handOver([path]);
  });
} else {
  app.quit();
}
