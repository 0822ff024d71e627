/**
 * The likelihood of continuous characters under Brownian motion: that of the independent contrasts (REML;
 * Felsenstein 1973). A buffer holds an estimate of each trait, the branch length that its uncertainty amounts to
 * (infinite where there are no data), and the log-likelihood of the contrasts behind it.
 */
import type { TraitData } from '../data/partition-data';
import type { Process } from '../models/substitution/process';
import { log } from '../numerics/elementary';
import { costsByPartition, costsLikePeel } from './costs';
import { Likelihood } from './likelihood';
import { followStep, type PruningPlan } from './pruning-plan';

/** A buffer is its uncertainty, its log-likelihood, then its estimates. */
const UNCERTAINTY = 0;
const LOG_LIKELIHOOD = 1;
const HEADER = 2;

/** One contrast, as a function of the length of the branch that it spans. */
interface Contrast {
  logLikelihoodBehind: number;
  uncertainty: number;
  squaredDistance: number;
}

/** The traits of one `TraitData`. */
class TraitGroup {
  readonly partition: number;
  /** By buffer. */
  readonly profiles: Record<number, Contrast> = {};
  variance = 1;
  private readonly traitCount: number;
  private readonly width: number;
  private cells: Float64Array;

  constructor({ partition, traitCount, values }: TraitData, tipCount: number) {
    this.partition = partition;
    this.traitCount = traitCount;
    const dimensions = values.length / tipCount;
    this.width = HEADER + dimensions;
    this.cells = new Float64Array((tipCount + 1) * this.width);
    for (let tip = 0; tip <= tipCount; tip++) {
      const row = values.subarray(tip * dimensions, (tip + 1) * dimensions);
      if (tip === tipCount || Number.isNaN(row[0])) this.cells[tip * this.width + UNCERTAINTY] = Infinity;
      else this.cells.set(row, tip * this.width + HEADER);
    }
  }

  growTo(bufferCount: number): void {
    const old = this.cells;
    this.cells = new Float64Array(bufferCount * this.width);
    this.cells.set(old);
  }

  contrast(first: number, second: number): Contrast {
    const { cells, width } = this;
    const a = first * width;
    const b = second * width;
    let squaredDistance = 0;
    for (let index = HEADER; index < width; index++) {
      const difference = cells[a + index] - cells[b + index];
      squaredDistance += difference * difference;
    }
    return {
      logLikelihoodBehind: cells[a + LOG_LIKELIHOOD] + cells[b + LOG_LIKELIHOOD],
      uncertainty: cells[a + UNCERTAINTY] + cells[b + UNCERTAINTY],
      squaredDistance,
    };
  }

  logLikelihood({ logLikelihoodBehind, uncertainty, squaredDistance }: Contrast, length: number): number {
    if (uncertainty === Infinity) return logLikelihoodBehind;
    const variance = this.variance * (uncertainty + length);
    if (variance === 0) return -Infinity;
    return logLikelihoodBehind - (this.traitCount * log(2 * Math.PI * variance) + squaredDistance / variance) / 2;
  }

  slope({ uncertainty, squaredDistance }: Contrast, length: number): number {
    const span = uncertainty + length;
    return (squaredDistance / (this.variance * span) - this.traitCount) / (2 * span);
  }

  curvature({ uncertainty, squaredDistance }: Contrast, length: number): number {
    const span = uncertainty + length;
    return (this.traitCount / 2 - squaredDistance / (this.variance * span)) / (span * span);
  }

  peel(target: number, first: number, second: number, length: number): void {
    const { cells, width } = this;
    const a = first * width;
    const b = second * width;
    const out = target * width;
    const own = cells[a + UNCERTAINTY];
    const other = cells[b + UNCERTAINTY];
    const share = other === Infinity || own === 0 ? 1 : own === Infinity ? 0 : other / (own + other);
    cells[out + LOG_LIKELIHOOD] = this.logLikelihood(this.contrast(first, second), 0);
    cells[out + UNCERTAINTY] = (share > 0 ? own * share : other) + length;
    for (let index = HEADER; index < width; index++) {
      cells[out + index] = share * cells[a + index] + (1 - share) * cells[b + index];
    }
  }
}

export class BrownianLikelihood extends Likelihood {
  readonly kernelName = null;
  private readonly allGroups: TraitGroup[];
  /** Of the partitions in use. */
  private groups: TraitGroup[];
  private readonly spare: number;

  constructor(data: TraitData[], partitionCount: number, tipCount: number) {
    const costsOf = (part: TraitData) => costsLikePeel(30 + (2 * part.values.length) / tipCount);
    super(tipCount, costsByPartition(data, partitionCount, costsOf), costsLikePeel(30));
    this.groups = this.allGroups = data.map((part) => new TraitGroup(part, tipCount));
    this.spare = this.reserve(2);
  }

  override setProcesses(processes: (Process | null)[]): void {
    for (const group of this.allGroups) group.variance = processes[group.partition]?.rates[0] ?? group.variance;
  }

  protected override select(partitions: readonly number[] | null): void {
    this.groups = this.allGroups.filter((group) => partitions?.includes(group.partition) ?? true);
  }

  protected override computeTree(plan: PruningPlan): number {
    const peel = this.computePeel.bind(this);
    for (let step = 0; step < plan.count; step++) followStep(plan, step, this, peel);
    return this.computeNode(plan.root[0], plan.root[1], plan.root[2]);
  }

  protected override growTo(bufferCount: number): void {
    for (const group of this.allGroups) group.growTo(bufferCount);
  }

  protected override computePeel(target: number, first: number, second: number, length: number): void {
    for (const group of this.groups) group.peel(target, first, second, length);
  }

  protected override computeNode(first: number, second: number, third: number): number {
    let total = 0;
    for (const group of this.groups) {
      group.peel(this.spare, first, third, 0);
      const part = group.logLikelihood(group.contrast(this.spare, second), 0);
      this.byPartition[group.partition] += part;
      total += part;
    }
    return total;
  }

  protected override computeProfile(
    profile: number,
    first: number,
    second: number,
    third: number,
    fourth: number,
  ): void {
    for (const group of this.groups) {
      group.peel(this.spare, first, second, 0);
      group.peel(this.spare + 1, third, fourth, 0);
      group.profiles[profile] = group.contrast(this.spare, this.spare + 1);
    }
  }

  protected override computeBranch(profile: number, length: number): number {
    let total = 0;
    this.slope = this.curvature = 0;
    for (const group of this.groups) {
      const contrast = group.profiles[profile];
      total += group.logLikelihood(contrast, length);
      this.slope += group.slope(contrast, length);
      this.curvature += group.curvature(contrast, length);
    }
    return total;
  }
}
