// The npm-hosted runtime comes without Electron's default app. This is copied in as that app: it starts the
// application whose folder is the first argument that is not a switch.
import { app } from 'electron';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

try {
  const folder = resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-')) ?? '.');
  const { productName, version, main } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  process.defaultApp = true;
  app.setName(productName);
  app.setVersion(version);
  app.setAppPath(folder);
  await import(pathToFileURL(join(folder, main)).href);
} catch (error) {
  console.error(error);
  app.exit(1);
}
