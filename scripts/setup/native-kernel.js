// Compiles the native likelihood kernel into out/kernel. It is optional: without it, runs use WebAssembly.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { CACHE, inScratchFolder, ROOT } from './system.js';

export const KERNEL_FOLDER = join(ROOT, 'out', 'kernel');

const ARITHMETIC = join(ROOT, 'src-shared', 'likelihood', 'native');
const ADDON = join(ROOT, 'src-main', 'kernel');
const NODE_HEADERS = join(dirname(process.execPath), '..', 'include', 'node');

const FLAGS = [
  ...['-std=c++17', '-O2', '-fPIC', '-fvisibility=hidden', '-fno-exceptions', '-fno-rtti'],
  ...['-ffp-contract=fast', '-fno-strict-aliasing', '-Wno-psabi'],
];
const AVX2 = ['-mavx2', '-mfma'];
const AVX512 = [...AVX2, '-mavx512f', '-mavx512dq', '-mavx512vl', '-mavx512bw'];
/** The sources of the arithmetic, with their instructions. The rest must run on any processor, to find out which it has. */
const INSTRUCTIONS = {
  x64: { 'single.cpp': AVX2, 'double.cpp': AVX2, 'wide.cpp': AVX512 },
  arm64: { 'single.cpp': [], 'double.cpp': [] },
};
const SYSTEMS = {
  linux: { compiler: 'g++', target: () => [], link: ['-shared', '-s', '-Wl,--as-needed'] },
  darwin: {
    compiler: 'c++',
    target: (arch) => ['-arch', arch === 'x64' ? 'x86_64' : arch, '-mmacosx-version-min=11'],
    link: ['-bundle', '-undefined', 'dynamic_lookup'],
  },
};

/** src-main/kernel/load.ts looks for this name. */
const nameFor = (arch) => `kernel-${process.platform}-${arch}.node`;

/** Named after all that goes into it, so that a change to any of that compiles afresh. */
function cachedKernel(arch, compiler) {
  const hash = createHash('sha256')
    .update(compiler.join())
    .update(readFileSync(new URL(import.meta.url)));
  for (const folder of [ARITHMETIC, ADDON]) {
    const sources = readdirSync(folder).filter((name) => /\.(h|cpp)$/.test(name));
    for (const name of sources.sort()) hash.update(readFileSync(join(folder, name)));
  }
  return join(CACHE, `${hash.digest('hex').slice(0, 12)}-${nameFor(arch)}`);
}

function compile(arch, [program, ...words], destination) {
  const { target, link } = SYSTEMS[process.platform];
  const run = (...args) => promisify(execFile)(program, [...words, ...target(arch), ...args]);
  return inScratchFolder(async (scratch) => {
    async function compileFile(source, flags) {
      const object = join(scratch, `${basename(source)}.o`);
      await run(...FLAGS, ...flags, '-c', source, '-o', object);
      return object;
    }
    const addon = await compileFile(join(ADDON, 'addon.cpp'), ['-I', NODE_HEADERS]);
    const arithmetic = await Promise.all(
      Object.entries(INSTRUCTIONS[arch]).map(([name, flags]) => compileFile(join(ARITHMETIC, name), flags)),
    );
    await run(...link, addon, ...arithmetic, '-o', join(scratch, 'kernel.node'));
    renameSync(join(scratch, 'kernel.node'), destination);
  });
}

/** Why there is no kernel for this kind of processor, or null once it is in place. */
async function provide(arch, folder, env) {
  const system = SYSTEMS[process.platform];
  if (!system || !INSTRUCTIONS[arch]) return `There is none for ${process.platform} on ${arch}.`;
  // A variable such as CXX may hold several words.
  const compiler = (env.CXX || system.compiler).trim().split(/\s+/);
  const cached = cachedKernel(arch, compiler);
  if (!existsSync(cached)) {
    if (!existsSync(join(NODE_HEADERS, 'node_api.h'))) return `Node's headers are not in ${NODE_HEADERS}.`;
    try {
      await compile(arch, compiler, cached);
    } catch (error) {
      return error.code === 'ENOENT' ? `There is no ${compiler[0]}.` : `It did not compile.\n${error.stderr ?? error}`;
    }
  }
  // Renamed into place: overwriting an addon that a running process has mapped would crash that process.
  const installed = join(folder, nameFor(arch));
  copyFileSync(cached, `${installed}.new`);
  renameSync(`${installed}.new`, installed);
  return null;
}

export async function buildNativeKernel({ archs = [process.arch], folder = KERNEL_FOLDER, env = process.env } = {}) {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    if (!archs.map(nameFor).includes(name)) rmSync(join(folder, name));
  }
  for (const arch of archs) {
    const obstacle = await provide(arch, folder, env);
    if (!obstacle) continue;
    rmSync(join(folder, nameFor(arch)), { force: true });
    console.warn(`Runs will use WebAssembly, which is slower than the native kernel. ${obstacle}`);
  }
}
