// `npm run build [-- kernel cli window]`: builds everything, or the parts named, into out/.
import { build, PARTS } from './setup/build.js';
import { installPackages } from './setup/packages.js';
import { mendSqlite, nodeNeedsMend } from './setup/sqlite.js';
import { runScript, SetupError } from './setup/system.js';

await runScript(async () => {
  const names = process.argv.slice(2);
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new SetupError(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`);
  installPackages();
  if (nodeNeedsMend()) await mendSqlite();
  await build(names.length > 0 ? names : undefined);
});
