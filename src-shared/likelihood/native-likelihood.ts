/** The likelihood of discrete characters on the native kernel, whose source is in `native/`. */
import { sum } from '../numerics/special';
import type { KernelProcess } from './kernel-process';
import { Shape } from './kernel/shape';
import type { PruningPlan } from './pruning-plan';
import type { Segment } from './segments';
import { NO_MEMORY, SequenceLikelihood } from './sequence-likelihood';

/** Gives zeroed memory, and must keep it for as long as the kernel is used. */
type Allocate = (bytes: number) => ArrayBuffer;

interface NativeKernel {
  addSegment(
    allocate: Allocate,
    isDouble: boolean,
    isDrawn: boolean,
    partition: number,
    states: number,
    categories: number,
    conditionedSites: number,
    firstPattern: number,
    patternCount: number,
    weights: Float64Array,
    codes: Uint8Array,
    stateSets: Uint32Array,
  ): void;
  adoptProcess(segment: number, numbers: Float64Array, isSymmetric: boolean, invariant: number): void;
  readCategoryWeights(segment: number, weights: Float32Array): void;
  assignCategories(segment: number, categories: Uint8Array, sites: Float64Array): void;
  selectSegments(count: number, segments: Int32Array): void;
  /** Makes room for this many buffers after `nothing`. No segment may be added afterwards. */
  reserveBuffers(allocate: Allocate, count: number): void;
  /** Makes room for plans of this many steps. */
  reserveSteps(allocate: Allocate, count: number): void;
  peel(target: number, first: number, second: number, length: number): void;
  prune(
    count: number,
    buffers: Int32Array,
    lengths: Float64Array,
    root: Int32Array,
    topology: number,
    slotCount: number,
    slots: Int32Array,
    rootSlots: Int32Array,
    firstSpare: number,
    secondSpare: number,
  ): number;
  nodeLogLikelihood(first: number, second: number, third: number, whole: boolean): number;
  loadBranch(profile: number, first: number, second: number, third: number, fourth: number): void;
  branchLogLikelihood(profile: number, length: number, whole: boolean, derivatives: boolean): number;
}

export interface NativeAddon {
  instructions: 'avx2' | 'avx512' | 'neon';
  /** The kernel adds to `byPartition`, and writes a slope and a curvature to `derivatives`. */
  createKernel: (
    allocate: Allocate,
    isWide: boolean,
    tipCount: number,
    segmentCount: number,
    drawnCells: number,
    byPartition: Float64Array,
    derivatives: Float64Array,
  ) => NativeKernel;
}

const WIDEST_VECTOR = 16;

const paddedCells = ({ part, patternCount }: Segment) =>
  part.stateCount * WIDEST_VECTOR * Math.ceil(patternCount / WIDEST_VECTOR);

export class NativeLikelihood extends SequenceLikelihood {
  readonly kernelName: string;
  private readonly kernel: NativeKernel;
  private readonly memory: ArrayBuffer[] = [];
  private readonly derivatives = new Float64Array(2);
  private readonly selected: Int32Array;
  private mostSteps = 0;

  constructor(addon: NativeAddon, summed: Segment[], partitionCount: number, tipCount: number) {
    super(summed, partitionCount, tipCount);
    const { segments } = this;
    this.kernelName = `native-${addon.instructions}`;
    this.selected = new Int32Array(segments.length);
    const isWide = addon.instructions === 'avx512';
    this.kernel = addon.createKernel(
      this.allocate,
      isWide,
      tipCount,
      segments.length,
      sum(segments.filter(({ isDrawn }) => isDrawn).map(paddedCells)),
      this.byPartition,
      this.derivatives,
    );
    for (const {
      part,
      partition,
      spec,
      firstPattern,
      patternCount,
      precision,
      conditionedSites,
      isDrawn,
    } of segments) {
      this.kernel.addSegment(
        this.allocate,
        precision === 'double',
        isDrawn,
        partition,
        part.stateCount,
        spec.categories,
        conditionedSites,
        firstPattern,
        patternCount,
        part.weights,
        part.codes,
        part.stateSets,
      );
    }
    this.reserve(0);
    this.select(null);
  }

  protected override adoptProcess(segment: number, { numbers, shape, invariant }: KernelProcess): void {
    this.kernel.adoptProcess(segment, numbers, shape === Shape.Symmetric, invariant);
  }

  protected override readCategoryWeights(segment: number, weights: Float32Array): void {
    this.kernel.readCategoryWeights(segment, weights);
  }

  protected override assignCategories(segment: number, categories: Uint8Array, sites: Float64Array): void {
    this.kernel.assignCategories(segment, categories, sites);
  }

  protected override selectSegments(segments: number[]): void {
    this.selected.set(segments);
    this.kernel.selectSegments(segments.length, this.selected);
  }

  protected override growTo(bufferCount: number): void {
    this.kernel.reserveBuffers(this.allocate, bufferCount - this.tipCount - 1);
  }

  protected override computePeel(target: number, first: number, second: number, length: number): void {
    this.kernel.peel(target, first, second, length);
  }

  protected override computeTree({ count, buffers, lengths, root }: PruningPlan): number {
    if (count > this.mostSteps) {
      this.kernel.reserveSteps(this.allocate, count + 3);
      this.mostSteps = count + 3;
    }
    const { topology, slots, before, after } = this;
    return this.kernel.prune(
      count,
      buffers,
      lengths,
      root,
      topology,
      slots.count,
      slots.steps,
      slots.root,
      before,
      after,
    );
  }

  protected override computeNode(first: number, second: number, third: number, whole: boolean): number {
    return this.kernel.nodeLogLikelihood(first, second, third, whole);
  }

  protected override computeProfile(
    profile: number,
    first: number,
    second: number,
    third: number,
    fourth: number,
  ): void {
    this.kernel.loadBranch(profile, first, second, third, fourth);
  }

  protected override computeBranch(profile: number, length: number, whole: boolean, derivatives: boolean): number {
    const logLikelihood = this.kernel.branchLogLikelihood(profile, length, whole, derivatives);
    this.slope = this.derivatives[0];
    this.curvature = this.derivatives[1];
    return logLikelihood;
  }

  private readonly allocate: Allocate = (bytes) => {
    try {
      const buffer = new ArrayBuffer(bytes);
      this.memory.push(buffer);
      return buffer;
    } catch (error) {
      throw new Error(NO_MEMORY, { cause: error });
    }
  };
}
