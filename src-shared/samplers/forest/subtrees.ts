/**
 * The partial likelihoods of subtrees, built only when a merge asks for them. Most particles die unasked, so memory
 * follows a fixed cache and not the number of particles.
 */
import { likelihoodBytes } from '../../likelihood/create';
import type { Likelihood } from '../../likelihood/likelihood';
import type { Workspace } from '../workspace';
import type { Genealogy } from './genealogy';

/** Room for the subtrees of one forest, and for 32 MB more. */
export function subtreeSlotCount(tipCount: number, slotBytes: number): number {
  return tipCount + 16 + Math.min(2048, Math.floor(32e6 / slotBytes));
}

function reserveSlots({ likelihood, tipCount, analysis, model }: Workspace) {
  const count = subtreeSlotCount(tipCount, likelihoodBytes(analysis.data, model, tipCount).slot);
  return { spare: likelihood.reserve(2), first: likelihood.reserve(count), count };
}

const SEEN = -1;

export class Subtrees {
  readonly likelihood: Likelihood;
  private readonly slots: ReturnType<typeof reserveSlots>;
  private readonly built = new Map<number, number>();
  /** By pair of slots: its profile, or `SEEN` if it has been weighed only once. */
  private readonly profiles = new Map<number, number>();
  private used = 0;

  constructor(
    workspace: Workspace,
    private readonly genealogy: Genealogy,
  ) {
    this.likelihood = workspace.likelihood;
    this.slots = workspace.keep(reserveSlots);
  }

  /** Call between particles: it may forget every slot, to be sure of room for one whole forest. */
  makeRoom(): void {
    if (this.used + this.genealogy.tipCount > this.slots.count) this.clear();
  }

  clear(): void {
    this.built.clear();
    this.profiles.clear();
    this.used = 0;
  }

  /** The slot of a subtree at its root. */
  slotOf(subtree: number): number {
    const { genealogy } = this;
    const row = subtree - genealogy.tipCount;
    if (row < 0) return subtree;
    let slot = this.built.get(row);
    if (slot === undefined) {
      const left = this.slotOf(genealogy.left(row));
      const right = this.slotOf(genealogy.right(row));
      slot = this.slots.first + this.used++;
      this.join(slot, left, genealogy.firstLength(row), right, genealogy.secondLength(row));
      this.built.set(row, slot);
    }
    return slot;
  }

  /** The target may be one of the two slots. */
  join(target: number, left: number, leftLength: number, right: number, rightLength: number): void {
    const { likelihood, slots } = this;
    likelihood.carry(slots.spare, left, likelihood.nothing, leftLength);
    likelihood.carry(slots.spare + 1, right, likelihood.nothing, rightLength);
    likelihood.carry(target, slots.spare, slots.spare + 1, 0);
  }

  /**
   * The log-likelihood of two subtrees a distance apart. After resampling, many particles try the same pair at
   * different distances, which the pair's profile gives far more cheaply.
   */
  weigh(first: number, second: number, distance: number, whole: boolean): number {
    const { likelihood, slots } = this;
    const [left, right] = [this.slotOf(first), this.slotOf(second)];
    const pair = left * (slots.first + slots.count) + right;
    let profile = this.profiles.get(pair);
    if (profile === undefined || (profile === SEEN && this.used + this.genealogy.tipCount >= slots.count)) {
      this.profiles.set(pair, SEEN);
      return this.logLikelihood(left, right, distance, whole);
    }
    if (profile === SEEN) {
      this.profiles.set(pair, (profile = slots.first + this.used++));
      likelihood.loadBranch(profile, left, likelihood.nothing, right, likelihood.nothing);
    } else {
      likelihood.peelings++; // the papers count one for every merge that is weighed
    }
    return likelihood.branchLogLikelihood(profile, distance, whole);
  }

  /** The log-likelihood of two slots a distance apart. By the pulley principle, where their root lies is no matter. */
  logLikelihood(left: number, right: number, distance: number, whole: boolean): number {
    const { likelihood, slots } = this;
    likelihood.carry(slots.spare, left, likelihood.nothing, distance);
    return likelihood.nodeLogLikelihood(slots.spare, right, likelihood.nothing, whole);
  }
}
