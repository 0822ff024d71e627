// Bundles the command line into out/cli. Its chunks load on demand, so each command and worker reads only its own code.
import { build } from 'esbuild';
import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

rmSync(`${root}out/cli`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { coppice: 'src-main/cli/coppice.ts', worker: 'src-main/runs/thread-entry.ts' },
  outdir: 'out/cli',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // Names are kept, for the stack traces in bug reports.
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 500,
  // CommonJS packages ask for Node's own modules with `require`, which an ES module lacks.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
chmodSync(`${root}out/cli/coppice.js`, 0o755);
