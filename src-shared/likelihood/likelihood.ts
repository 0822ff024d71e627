/**
 * What samplers need of a likelihood, whatever the data.
 *
 * A buffer holds partial likelihoods: the probability of the data on one side of a point in a tree, given each state
 * there. The first buffers are the tips; the next, `nothing`, has no data and stands in for an absent neighbour.
 * Models are reversible, so no buffer has a direction.
 */
import type { Process } from '../models/substitution/process';
import type { Random } from '../numerics/random';
import { CladeSlots } from './clade-slots';
import { totalCosts, type Costs } from './costs';
import { followStep, PruningPlan } from './pruning-plan';

export abstract class Likelihood {
  /** As a run records it. Null where there is no kernel to choose. */
  abstract readonly kernelName: string | null;
  readonly nothing: number;
  /** Two buffers for anyone's brief use, as profiles or otherwise. */
  readonly before: number;
  readonly after: number;
  /** Each partition's part of the last log-likelihood at a node, if the categories were summed. */
  readonly byPartition: Float64Array;
  /** The first two derivatives of the last `differentiateBranch`. */
  slope = 0;
  curvature = 0;
  /** How often buffers were combined: the papers' unit of running time. */
  peelings = 0;
  /** Effort so far, in rough nanoseconds. It is counted and never timed, so decisions that rest on it repeat. */
  work = 0;
  /** What each operation adds to `work`, for the partitions in use. */
  costs: Costs;
  /** Whether each site has one rate category for now, and not the sum of all. */
  hasDrawnCategories = false;
  /** Those of all partitions while that is so. Null where no categories can be drawn. */
  drawnCosts: Costs | null = null;
  readonly wholeCosts: Costs;
  /** Counts the changes of topology from one whole tree to the next. */
  protected topology = 0;
  /** Of the last whole tree. */
  protected readonly slots: CladeSlots;
  private readonly lastPlan = new PruningPlan();
  private bufferCount: number;

  constructor(
    readonly tipCount: number,
    /** What each partition adds to `costs`. */
    readonly partitionCosts: Costs[],
    /** What is paid once, however many partitions are in use. */
    private readonly callCosts: Costs,
  ) {
    this.slots = new CladeSlots(tipCount);
    this.nothing = tipCount;
    this.before = tipCount + 1;
    this.after = tipCount + 2;
    this.bufferCount = tipCount + 3;
    this.byPartition = new Float64Array(partitionCosts.length);
    this.costs = this.wholeCosts = totalCosts([callCosts, ...partitionCosts]);
  }

  /**
   * Until it is called with null, every operation computes only these partitions, each named once, and counts only
   * their work. The others keep their part of a buffer as it is, and count as 0 in log-likelihoods and `byPartition`.
   */
  restrictTo(partitions: readonly number[] | null): void {
    const inUse = partitions?.map((each) => this.partitionCosts[each]);
    this.costs = inUse ? totalCosts([this.callCosts, ...inUse]) : this.wholeCosts;
    this.select(partitions);
  }

  /** Keeps the posterior of each site's rate category in the last whole tree, in these partitions or in all. */
  keepCategoryWeights?(partitions?: number[]): void;

  /**
   * Draws each site's rate category from the weights that were kept, which uses them up. Until `sumCategories`, log-likelihoods
   * are those given the draws, the processes must stay as they are, and buffers filled before are of no use.
   */
  drawCategories(random: Random): void {
    if (!this.drawnCosts) return;
    this.hasDrawnCategories = true;
    this.costs = this.drawnCosts;
    this.computeDraws?.(random);
  }

  sumCategories(): void {
    if (!this.hasDrawnCategories) return;
    this.hasDrawnCategories = false;
    this.restrictTo(null);
  }

  /** Starts counting afresh, so that what a task counts does not depend on the tasks before it. */
  resetCounts(): void {
    this.peelings = this.work = 0;
    this.lastPlan.root.fill(-1);
    this.slots.forget();
  }

  /** Adds buffers, and gives the first of them. A subclass calls it once, when its tips are in place. */
  reserve(count: number): number {
    this.bufferCount += count;
    this.growTo(this.bufferCount);
    return this.bufferCount - count;
  }

  /** The pruning step: fills `target` with the product of two other buffers, as seen from the far end of a branch. */
  peel(target: number, first: number, second: number, length: number): void {
    if (second === this.nothing) this.work += this.costs.peelOne;
    else this.count(this.costs.peel);
    this.computePeel(target, first, second, length);
  }

  /** The log-likelihood of a whole tree. The plan's buffers, `before` and `after` hold nothing of use afterwards. */
  prune(plan: PruningPlan): number {
    if (this.hasDrawnCategories) {
      for (let step = 0; step < plan.count; step++) followStep(plan, step, this, this.peel.bind(this));
      return this.nodeLogLikelihood(plan.root[0], plan.root[1], plan.root[2]);
    }
    if (this.lastPlan.copyTopology(plan)) {
      this.topology++;
      this.work += this.slots.assign(plan) * this.costs.newStep;
    }
    for (let step = 0; step < plan.count; step++) {
      if (plan.buffers[3 * step + 2] === this.nothing) this.work += this.costs.peelOne;
      else this.count(this.costs.pruneStep);
    }
    this.count(this.costs.node);
    this.byPartition.fill(0);
    return this.computeTree(plan);
  }

  /**
   * Of buffers that meet at a node. Where they hold only some of the taxa, `whole` is false, which leaves out the
   * correction for variable characters.
   */
  nodeLogLikelihood(first: number, second: number, third: number, whole = true): number {
    this.count(this.costs.node);
    this.byPartition.fill(0);
    return this.computeNode(first, second, third, whole);
  }

  /** Fills a buffer with the profile of a branch that has `first` and `second` at one end and the rest at the other. */
  loadBranch(profile: number, first: number, second: number, third: number, fourth: number): void {
    this.count(this.costs.loadBranch);
    this.computeProfile(profile, first, second, third, fourth);
  }

  branchLogLikelihood(profile: number, length: number, whole = true): number {
    this.work += this.costs.branch;
    return this.computeBranch(profile, length, whole, false);
  }

  /** The same, and sets `slope` and `curvature`. */
  differentiateBranch(profile: number, length: number): number {
    this.work += this.costs.differentiate;
    return this.computeBranch(profile, length, true, true);
  }

  /** By partition; null leaves one as it is. Where one has changed, its part of the buffers filled before is out of date. */
  abstract setProcesses(processes: (Process | null)[]): void;

  protected abstract select(partitions: readonly number[] | null): void;
  /** Only of a likelihood that has `drawnCosts`. */
  protected computeDraws?(random: Random): void;
  protected abstract computeTree(plan: PruningPlan): number;
  protected abstract growTo(bufferCount: number): void;
  protected abstract computePeel(target: number, first: number, second: number, length: number): void;
  protected abstract computeNode(first: number, second: number, third: number, whole: boolean): number;
  protected abstract computeProfile(
    profile: number,
    first: number,
    second: number,
    third: number,
    fourth: number,
  ): void;
  protected abstract computeBranch(profile: number, length: number, whole: boolean, derivatives: boolean): number;

  private count(work: number): void {
    this.peelings++;
    this.work += work;
  }
}
