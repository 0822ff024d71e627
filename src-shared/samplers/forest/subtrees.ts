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

export class Subtrees {
  readonly likelihood: Likelihood;
  private readonly slots: ReturnType<typeof reserveSlots>;
  private readonly built = new Map<number, number>();

  constructor(
    workspace: Workspace,
    private readonly genealogy: Genealogy,
  ) {
    this.likelihood = workspace.likelihood;
    this.slots = workspace.keep(reserveSlots);
  }

  /** Call between particles: it may forget every slot, to be sure of room for one whole forest. */
  makeRoom(): void {
    if (this.built.size + this.genealogy.tipCount > this.slots.count) this.clear();
  }

  clear(): void {
    this.built.clear();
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
      slot = this.slots.first + this.built.size;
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

  /** The log-likelihood of two slots a distance apart. By the pulley principle, where their root lies is no matter. */
  logLikelihood(left: number, right: number, distance: number, whole: boolean): number {
    const { likelihood, slots } = this;
    likelihood.carry(slots.spare, left, likelihood.nothing, distance);
    return likelihood.nodeLogLikelihood(slots.spare, right, likelihood.nothing, whole);
  }
}
