// The parts of the product, in the order in which they are built: the other two embed the kernel.
import { ROOT } from './system.js';

export const PARTS = {
  kernel: () => import('../build-kernel.js'),
  cli: () => import('../build-cli.js'),
  window: async () => (await import('electron-vite')).build({ root: ROOT, logLevel: 'warn' }),
};

export async function build(names = Object.keys(PARTS)) {
  process.chdir(ROOT);
  for (const name of names) {
    console.log(`Building the ${name}…`);
    await PARTS[name]();
  }
}
