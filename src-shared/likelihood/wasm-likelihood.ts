/** The likelihood of discrete characters on the WebAssembly kernel, which runs everywhere. */
import { stateSetAt } from '../data/partition-data';
import { log } from '../numerics/elementary';
import { instantiateKernel, type Kernel } from './kernel-module';
import type { KernelProcess } from './kernel-process';
import { followStep, type Peel, type PruningPlan } from './pruning-plan';
import { emptyTips, type Precision, type Segment } from './segments';
import { NO_MEMORY, SequenceLikelihood } from './sequence-likelihood';

/** In single precision, a segment is padded to a multiple of this. */
const PATTERNS_AT_ONCE = 8;

interface PlacedSegment extends Segment {
  kernel: Kernel;
  address: number;
  /** By buffer: itself, or `nothing` if no tip behind it has data here, in which case it is not filled. */
  sources: number[];
}

export class WasmLikelihood extends SequenceLikelihood {
  readonly kernelName = 'webassembly';
  private readonly kernels = new Map<Precision, Kernel>();
  private readonly placed: PlacedSegment[];
  private selected: PlacedSegment[] = [];
  /** The buffers that met at the root of the last whole tree. */
  private readonly root = new Int32Array(3);

  constructor(summed: Segment[], partitionCount: number, tipCount: number) {
    super(summed, partitionCount, tipCount);
    this.placed = this.segments.map((segment) => this.place(segment));
    this.reserve(0);
    this.select(null);
  }

  protected override adoptProcess(segment: number, { numbers, shape, invariant }: KernelProcess): void {
    const { kernel, address } = this.placed[segment];
    new Float64Array(kernel.memory.buffer, kernel.processAddress(address) >>> 0, numbers.length).set(numbers);
    kernel.adoptProcess(address, shape, invariant);
  }

  protected override readCategoryWeights(segment: number, weights: Float32Array): void {
    const { kernel, address, sources, spec, patternCount } = this.placed[segment];
    const [first, second, third] = this.root.map((buffer) => sources[buffer]);
    const terms = spec.categories + 1;
    const row = PATTERNS_AT_ONCE * Math.ceil(patternCount / PATTERNS_AT_ONCE);
    const start = kernel.weighCategories(address, first, second, third) >>> 0;
    const values = new Float32Array(kernel.memory.buffer, start, terms * row);
    for (let pattern = 0; pattern < patternCount; pattern++) {
      for (let term = 0; term < terms; term++) weights[pattern * terms + term] = values[term * row + pattern];
    }
  }

  protected override assignCategories(segment: number, categories: Uint8Array, sites: Float64Array): void {
    const { kernel, address } = this.placed[segment];
    for (let pattern = 0; pattern < categories.length; pattern++) {
      kernel.setCategory(address, pattern, categories[pattern]);
      kernel.setWeight(address, pattern, sites[pattern]);
    }
  }

  protected override selectSegments(segments: number[]): void {
    this.selected = segments.map((segment) => this.placed[segment]);
  }

  protected override growTo(bufferCount: number): void {
    for (const kernel of this.kernels.values()) {
      if (!kernel.reserveBuffers(bufferCount - this.tipCount - 1)) throw new Error(NO_MEMORY);
    }
    for (const { sources } of this.placed) while (sources.length < bufferCount) sources.push(sources.length);
  }

  protected override computePeel(target: number, first: number, second: number, length: number): void {
    for (const segment of this.selected) this.peelSegment(segment, target, first, second, length);
  }

  protected override computeTree(plan: PruningPlan): number {
    let total = 0;
    this.root.set(plan.root);
    for (const segment of this.selected) {
      this.follow(plan, segment);
      total += this.addNode(segment, plan.root[0], plan.root[1], plan.root[2], true);
    }
    return total;
  }

  protected override computeNode(first: number, second: number, third: number, whole: boolean): number {
    let total = 0;
    for (const segment of this.selected) total += this.addNode(segment, first, second, third, whole);
    return total;
  }

  protected override computeProfile(
    profile: number,
    first: number,
    second: number,
    third: number,
    fourth: number,
  ): void {
    for (const { kernel, address, sources } of this.selected) {
      kernel.loadBranch(address, profile, sources[first], sources[second], sources[third], sources[fourth]);
    }
  }

  protected override computeBranch(profile: number, length: number, whole: boolean, derivatives: boolean): number {
    let total = 0;
    this.slope = this.curvature = 0;
    for (const segment of this.selected) {
      const { kernel, address } = segment;
      if (segment.conditionedSites > 0) {
        if (whole) total += this.branchCorrection(segment, profile, length, derivatives);
      } else {
        total += segment.isDrawn
          ? kernel.drawnBranchLogLikelihood(address, profile, length, +derivatives)
          : kernel.branchLogLikelihood(address, profile, length, +derivatives);
        if (!derivatives) continue;
        this.slope += kernel.branchSlope();
        this.curvature += kernel.branchCurvature();
      }
    }
    return total;
  }

  private place(segment: Segment): PlacedSegment {
    const { part, spec, firstPattern, patternCount, precision, isDrawn } = segment;
    const kernel = this.kernels.get(precision) ?? instantiateKernel(precision);
    this.kernels.set(precision, kernel);
    const address = kernel.addSegment(part.stateCount, spec.categories, patternCount, this.tipCount, +isDrawn);
    for (let pattern = 0; pattern < patternCount; pattern++) {
      kernel.setWeight(address, pattern, part.weights[firstPattern + pattern]);
    }
    for (let tip = 0; tip < this.tipCount; tip++) {
      for (let pattern = 0; pattern < patternCount; pattern++) {
        kernel.setCell(address, tip, pattern, stateSetAt(part, tip, firstPattern + pattern));
      }
    }
    const sources = Array.from({ length: this.tipCount }, (_, tip) => tip);
    for (const tip of emptyTips(segment, this.tipCount)) sources[tip] = this.nothing;
    return { ...segment, kernel, address, sources };
  }

  private peelSegment(segment: PlacedSegment, target: number, first: number, second: number, length: number): void {
    const { kernel, address, sources } = segment;
    const { nothing } = this;
    const one = sources[first];
    const other = sources[second];
    const filled = one === nothing ? other : one;
    const rest = one === nothing ? nothing : other;
    sources[target] = filled === nothing ? nothing : target;
    if (filled === nothing) return;
    if (segment.isDrawn) kernel.peelDrawn(address, target, filled, rest, length);
    else kernel.peel(address, target, filled, rest, length);
  }

  private follow(plan: PruningPlan, segment: PlacedSegment): void {
    const { kernel, address, sources } = segment;
    const { buffers, lengths } = plan;
    const peel: Peel = (target, first, second, length) => this.peelSegment(segment, target, first, second, length);
    const tabulates = kernel.tabulatesCherries(address);
    for (let step = 0, at = 0; step < plan.count; step++, at += 3) {
      const first = buffers[at + 1];
      const second = buffers[at + 2];
      if (tabulates && sources[first] < this.nothing && sources[second] < this.nothing) {
        sources[buffers[at]] = buffers[at];
        kernel.peelCherry(address, buffers[at], first, second, lengths[at + 1], lengths[at + 2], lengths[at]);
      } else {
        followStep(plan, step, this, peel);
      }
    }
  }

  /** Adds a segment's log-likelihood at a node to its partition's, and gives it. */
  private addNode(segment: PlacedSegment, first: number, second: number, third: number, whole: boolean): number {
    if (segment.conditionedSites > 0 && !whole) return 0;
    const { kernel, address, sources } = segment;
    const plain = kernel.nodeLogLikelihood(address, sources[first], sources[second], sources[third]);
    const part = segment.conditionedSites > 0 ? this.correction(segment) : plain;
    this.byPartition[segment.partition] += part;
    return part;
  }

  private correction({ kernel, address, patternCount, conditionedSites }: PlacedSegment): number {
    const variable = 1 - kernel.sumProbabilities(address, patternCount);
    // Below this, rounding decides the difference. Only a tree of almost no length gets there.
    return variable > 1e-9 ? -conditionedSites * log(variable) : -Infinity;
  }

  /** Its slope is a difference quotient and its curvature is left out: derivatives only shape proposals. */
  private branchCorrection(segment: PlacedSegment, profile: number, length: number, derivatives: boolean): number {
    const at = (point: number) => {
      segment.kernel.branchLogLikelihood(segment.address, profile, point, 0);
      return this.correction(segment);
    };
    const correction = at(length);
    if (derivatives) this.slope += (at(length + 1e-5) - correction) / 1e-5;
    return correction;
  }
}
