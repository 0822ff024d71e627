// Importing this makes code that runs from the source use the kernel that the built program would.
import { chooseKernel, loadNativeKernel } from '../../src-main/kernel/load';

export const KERNEL_FOLDER = new URL('../../out/kernel/', import.meta.url);

const native = loadNativeKernel(KERNEL_FOLDER);
/** By name. The native one is tested wherever it was built. */
export const KERNELS = [['WebAssembly', null], ...(native ? [['native', native]] : [])];

chooseKernel(KERNEL_FOLDER);
