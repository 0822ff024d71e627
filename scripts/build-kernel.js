// Compiles the likelihood kernel in both precisions, and embeds it in a module that any bundle or worker can load.
import asc from 'assemblyscript/asc';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const folder = new URL('../src-shared/likelihood/', import.meta.url);
const options = ['--enable', 'simd', '--runtime', 'stub', '--noAssert', '-O3', '--use', 'abort='];

async function compile(precision) {
  let binary;
  const { error, stderr } = await asc.main(['kernel/index.ts', '-o', 'kernel.wasm', ...options], {
    readFile(name) {
      const file = new URL(name.replace('precision.ts', `${precision}.ts`), folder);
      return existsSync(file) ? readFileSync(file, 'utf8') : null;
    },
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The likelihood kernel did not compile.\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

const binaries = { single: await compile('single'), double: await compile('double') };
writeFileSync(new URL('binary.generated.ts', folder), `export const KERNEL_BASE64 = ${JSON.stringify(binaries)};\n`);
