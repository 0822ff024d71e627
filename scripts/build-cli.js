// Bundles the command line into out/cli. Its chunks load on demand, so each command and worker reads only its own code.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { ROOT } from './setup/system.js';

await build({
  cwd: ROOT,
  input: { coppice: 'src-main/cli/coppice.ts', worker: 'src-main/runs/thread-entry.ts' },
  platform: 'node',
  resolve: { mainFields: ['module', 'main'] },
  transform: { target: 'node20' },
  // Names are kept, for the stack traces in bug reports.
  output: {
    dir: 'out/cli',
    cleanDir: true,
    minify: { mangle: false, codegen: { removeWhitespace: false } },
    comments: { legal: true, annotation: false, jsdoc: false },
  },
});
chmodSync(join(ROOT, 'out/cli/coppice.js'), 0o755);
