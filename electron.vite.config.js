import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { resolve } from 'node:path';

const at = (path) => resolve(import.meta.dirname, path);

// Those of Electron 33, the oldest that Coppice runs on.
const NODE = 'node20';
const CHROMIUM = 'chrome130';
/** Those of the libraries in each bundle, which scripts/package.js gathers. */
const license = { fileName: 'licences.md' };

export default defineConfig({
  main: {
    // fflate's Node build declares a `require` of its own, which clashes with the one that electron-vite adds.
    resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
    build: {
      target: NODE,
      license,
      rolldownOptions: { input: { index: at('src-main/app/index.ts'), worker: at('src-main/app/worker.ts') } },
    },
  },
  preload: {
    build: {
      target: NODE,
      // A sandboxed preload cannot be an ES module.
      rolldownOptions: { input: at('src-main/app/preload.ts'), output: { format: 'cjs', entryFileNames: 'index.cjs' } },
    },
  },
  renderer: {
    root: at('src-renderer'),
    plugins: [svelte({ configFile: at('svelte.config.js') })],
    build: {
      target: CHROMIUM,
      license,
      outDir: at('out/renderer'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 4000,
      rolldownOptions: { input: at('src-renderer/index.html') },
    },
  },
});
