// Compiles the likelihood kernel, and embeds it in a module so that every bundle and worker can load it unaided.
import asc from 'assemblyscript/asc';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('../src-shared/likelihood/', import.meta.url);
const options = ['--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert', '-O3', '--use', 'abort='];

let binary;
const { error, stderr } = await asc.main(
  ['kernel/index.ts', '--baseDir', fileURLToPath(folder), '-o', 'kernel.wasm', ...options],
  {
    writeFile: (_name, contents) => void (binary = contents),
  },
);
if (error) throw new Error(`The likelihood kernel did not compile.\n${stderr}`);
writeFileSync(
  new URL('binary.generated.ts', folder),
  `export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
