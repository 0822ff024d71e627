/** The likelihood of discrete characters: all that does not depend on the kernel which computes it. */
import type { PatternData } from '../data/partition-data';
import type { Process } from '../models/substitution/process';
import type { Random } from '../numerics/random';
import { costsByPartition, totalCosts, type Costs } from './costs';
import { CategoryDraws, drawable } from './drawn-categories';
import { KernelProcess } from './kernel-process';
import { Likelihood } from './likelihood';
import { CALL_COSTS, distanceFromCache, segmentCosts } from './segment-costs';
import type { Segment } from './segments';

/** The segments of one part of the data, by their indices. */
interface Group {
  partition: number;
  process: KernelProcess;
  segments: number[];
}

/** A segment, and the one that stands in for it while the categories are drawn. */
interface Twin {
  summed: number;
  drawn: number;
  process: KernelProcess;
  draws: CategoryDraws;
}

function partitionCostsOf(segments: Segment[], partitionCount: number, tipCount: number): Costs[] {
  const distance = distanceFromCache(segments, tipCount);
  return costsByPartition(segments, partitionCount, (segment) => segmentCosts(segment, tipCount, distance));
}

/** Of keeping one category's weight for one pattern. */
const WEIGHT_WORK = 1;

export const NO_MEMORY = 'There is not enough memory for the partial likelihoods. Use fewer sites or rate categories.';

export abstract class SequenceLikelihood extends Likelihood {
  /** Those that were given, and after them the twins that stand in for some while the categories are drawn. */
  protected readonly segments: Segment[];
  private readonly groups: Group[] = [];
  private readonly twins: Twin[] = [];
  private readonly segmentsByPartition: number[][];
  private readonly summedSegments: number[];
  private readonly drawnSegments: number[];

  constructor(summed: Segment[], partitionCount: number, tipCount: number) {
    super(tipCount, partitionCostsOf(summed, partitionCount, tipCount), CALL_COSTS);
    this.segments = [...summed];
    this.summedSegments = summed.map((_, index) => index);
    this.drawnSegments = [...this.summedSegments];
    this.segmentsByPartition = Array.from({ length: partitionCount }, () => []);
    const withTwin = new Set(drawable(summed, tipCount));
    let lastPart: PatternData | null = null;
    summed.forEach((segment, index) => {
      const { part, partition, spec, conditionedSites } = segment;
      if (part !== lastPart && conditionedSites === 0) {
        this.groups.push({ partition, process: new KernelProcess(part.stateCount, spec.categories), segments: [] });
      }
      lastPart = part;
      const { process, segments } = this.groups[this.groups.length - 1];
      segments.push(index);
      this.segmentsByPartition[partition].push(index);
      if (!withTwin.has(segment)) return;
      const draws = new CategoryDraws(segment, tipCount);
      this.drawnSegments[index] = this.segments.push(draws.segment) - 1;
      this.twins.push({ summed: index, drawn: this.drawnSegments[index], process, draws });
    });
    const drawn = this.drawnSegments.map((index) => this.segments[index]);
    if (this.twins.length > 0) {
      this.drawnCosts = totalCosts([CALL_COSTS, ...partitionCostsOf(drawn, partitionCount, tipCount)]);
    }
  }

  override setProcesses(processes: (Process | null)[]): void {
    for (const { partition, process, segments } of this.groups) {
      const given = processes[partition];
      if (!given || !process.update(given)) continue;
      if (this.hasDrawnCategories) throw new Error('A process was changed while the rate categories were drawn.');
      for (const segment of segments) this.adoptProcess(segment, process);
    }
  }

  protected override select(partitions: readonly number[] | null): void {
    this.selectSegments(partitions?.flatMap((partition) => this.segmentsByPartition[partition]) ?? this.summedSegments);
  }

  override keepCategoryWeights(partitions?: number[]): void {
    const chosen = partitions && new Set(partitions);
    for (const { summed, draws } of this.twins) {
      if (chosen && !chosen.has(draws.segment.partition)) continue;
      this.readCategoryWeights(summed, draws.weights);
      this.work += WEIGHT_WORK * draws.weights.length;
    }
  }

  protected override computeDraws(random: Random): void {
    for (const { drawn, process, draws } of this.twins) {
      draws.draw(random);
      this.work += draws.work;
      this.adoptProcess(drawn, process);
      this.assignCategories(drawn, draws.categories, draws.sites);
    }
    this.selectSegments(this.drawnSegments);
  }

  protected abstract adoptProcess(segment: number, process: KernelProcess): void;
  protected abstract selectSegments(segments: number[]): void;
  /** Of the last whole tree, as `CategoryDraws.weights` has them. */
  protected abstract readCategoryWeights(segment: number, weights: Float32Array): void;
  protected abstract assignCategories(segment: number, categories: Uint8Array, sites: Float64Array): void;
}
