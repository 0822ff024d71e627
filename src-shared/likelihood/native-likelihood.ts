/** The likelihood of discrete characters on the native kernel, whose source is in `native/`. */
import { concatenate } from '../numerics/moments';
import { bundlesOf } from './bundles';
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
  /** `mostSites` has each pattern's, twin after twin. */
  addBundle(
    allocate: Allocate,
    states: number,
    categories: number,
    patternCounts: Int32Array,
    mostSites: Float64Array,
  ): void;
  /** After `reserveBuffers`. */
  writeTwinTips(bundle: number, twin: number, codes: Uint8Array, stateSets: Uint32Array): void;
  adoptTwinProcess(bundle: number, twin: number, numbers: Float64Array, isSymmetric: boolean): void;
  assignCategories(bundle: number, twin: number, categories: Uint8Array, sites: Float64Array): void;
  selectSegments(count: number, segments: Int32Array, usesBundles: boolean): void;
  /** Makes room for this many buffers after `nothing`. No segment or bundle may be added afterwards. */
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
    byPartition: Float64Array,
    derivatives: Float64Array,
  ) => NativeKernel;
}

export class NativeLikelihood extends SequenceLikelihood {
  readonly kernelName: string;
  private readonly kernel: NativeKernel;
  private readonly memory: ArrayBuffer[] = [];
  private readonly derivatives = new Float64Array(2);
  private readonly selected: Int32Array;
  /** Of the segments whose categories are summed. The twins come after them. */
  private readonly summedCount: number;
  /** By the index of a twin among the segments. */
  private readonly twinPlaces: { bundle: number; twin: number }[] = [];
  private mostSteps = 0;

  constructor(addon: NativeAddon, summed: Segment[], partitionCount: number, tipCount: number) {
    super(summed, partitionCount, tipCount);
    this.kernelName = `native-${addon.instructions}`;
    this.summedCount = summed.length;
    this.selected = new Int32Array(summed.length);
    const isWide = addon.instructions === 'avx512';
    this.kernel = addon.createKernel(
      this.allocate,
      isWide,
      tipCount,
      summed.length,
      this.byPartition,
      this.derivatives,
    );
    for (const segment of summed) this.addSegment(segment);
    bundlesOf(this.segments).forEach((members, bundle) => this.addBundle(members, bundle));
    this.reserve(0);
    this.twinPlaces.forEach(({ bundle, twin }, segment) => {
      const { codes, stateSets } = this.segments[segment].part;
      this.kernel.writeTwinTips(bundle, twin, codes, stateSets);
    });
    this.select(null);
  }

  protected override adoptProcess(segment: number, { numbers, shape, invariant }: KernelProcess): void {
    const isSymmetric = shape === Shape.Symmetric;
    if (segment < this.summedCount) return this.kernel.adoptProcess(segment, numbers, isSymmetric, invariant);
    const { bundle, twin } = this.twinPlaces[segment];
    this.kernel.adoptTwinProcess(bundle, twin, numbers, isSymmetric);
  }

  protected override readCategoryWeights(segment: number, weights: Float32Array): void {
    this.kernel.readCategoryWeights(segment, weights);
  }

  protected override assignCategories(segment: number, categories: Uint8Array, sites: Float64Array): void {
    const { bundle, twin } = this.twinPlaces[segment];
    this.kernel.assignCategories(bundle, twin, categories, sites);
  }

  /** Of the twins, all are among them or none. */
  protected override selectSegments(segments: number[]): void {
    const summed = segments.filter((segment) => segment < this.summedCount);
    this.selected.set(summed);
    this.kernel.selectSegments(summed.length, this.selected, summed.length < segments.length);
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

  private addSegment({
    part,
    partition,
    spec,
    firstPattern,
    patternCount,
    precision,
    conditionedSites,
  }: Segment): void {
    this.kernel.addSegment(
      this.allocate,
      precision === 'double',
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

  private addBundle(members: number[], bundle: number): void {
    const twins = members.map((segment) => this.segments[segment]);
    const patternCounts = Int32Array.from(twins, ({ patternCount }) => patternCount);
    const mostSites = concatenate(twins.map(({ part }) => part.weights));
    this.kernel.addBundle(this.allocate, twins[0].part.stateCount, twins[0].spec.categories, patternCounts, mostSites);
    members.forEach((segment, twin) => (this.twinPlaces[segment] = { bundle, twin }));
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
