/** Loads the native likelihood kernel, where one was built for this system and the processor can run it. */
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { useKernel } from '../../src-shared/likelihood/kernel-choice';
import type { NativeAddon } from '../../src-shared/likelihood/native-likelihood';

/** Null if there is none in the folder that works here. */
export function loadNativeKernel(folder: URL): NativeAddon | null {
  const file = fileURLToPath(new URL(`kernel-${process.platform}-${process.arch}.node`, folder));
  try {
    return createRequire(import.meta.url)(file) as NativeAddon;
  } catch {
    return null;
  }
}

/** The same kernel as on a processor without AVX-512. */
export const withoutAvx512 = (addon: NativeAddon): NativeAddon =>
  addon.instructions === 'avx512' ? { ...addon, instructions: 'avx2' } : addon;

/** Each thread that computes likelihoods calls this first. `COPPICE_KERNEL` may keep it to `webassembly` or `avx2`. */
export function chooseKernel(folder: URL): void {
  const asked = process.env.COPPICE_KERNEL ?? '';
  const addon = /^(webassembly|wasm)$/i.test(asked) ? null : loadNativeKernel(folder);
  useKernel(addon && /^avx2$/i.test(asked) ? withoutAvx512(addon) : addon);
}
