/** Loads the WebAssembly kernel. Its source, in `kernel/`, says what each function does. */
import { InputError } from '../errors';
import { KERNEL_BASE64 } from './binary.generated';
import type { Shape } from './kernel/shape';
import type { Precision } from './segments';

/** A segment is the address that `addSegment` gave. */
export interface Kernel {
  memory: WebAssembly.Memory;
  addSegment(states: number, categories: number, patterns: number, tips: number, isDrawn: number): number;
  setWeight(segment: number, pattern: number, sites: number): void;
  setCell(segment: number, tip: number, pattern: number, mask: number): void;
  processAddress(segment: number): number;
  adoptProcess(segment: number, shape: Shape, invariant: number): void;
  reserveBuffers(count: number): number;
  peel(segment: number, target: number, first: number, second: number, length: number): void;
  setCategory(segment: number, pattern: number, category: number): void;
  peelDrawn(segment: number, target: number, first: number, second: number, length: number): void;
  drawnBranchLogLikelihood(segment: number, profile: number, length: number, derivatives: number): number;
  weighCategories(segment: number, first: number, second: number, third: number): number;
  tabulatesCherries(segment: number): number;
  peelCherry(
    segment: number,
    target: number,
    first: number,
    second: number,
    firstLength: number,
    secondLength: number,
    length: number,
  ): void;
  nodeLogLikelihood(segment: number, first: number, second: number, third: number): number;
  sumProbabilities(segment: number, patterns: number): number;
  loadBranch(segment: number, profile: number, first: number, second: number, third: number, fourth: number): void;
  branchLogLikelihood(segment: number, profile: number, length: number, derivatives: number): number;
  branchSlope(): number;
  branchCurvature(): number;
  allocateSets(count: number, states: number, words: number): number;
  joinSets(target: number, first: number, second: number): void;
  graftingCost(first: number, second: number, moved: number): number;
}

const modules: Partial<Record<Precision, WebAssembly.Module>> = {};

/** Each instance has a memory of its own. */
export function instantiateKernel(precision: Precision): Kernel {
  modules[precision] ??= new WebAssembly.Module(
    Uint8Array.from(atob(KERNEL_BASE64[precision]), (letter) => letter.charCodeAt(0)),
  );
  try {
    return new WebAssembly.Instance(modules[precision]).exports as unknown as Kernel;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      'The system gave WebAssembly no address space for the likelihood. The usual cause is a limit on virtual memory ' +
        '("ulimit -v"). Raise it, use fewer workers, or use the command line on Node 20.15 or later, which needs far less.',
      { cause: error },
    );
  }
}
