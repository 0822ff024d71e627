/**
 * The tree's length in each partition, which is its share of the whole length. A change in one leaves the others as they
 * are, and so changes the tree's scale and every share. This follows what that costs in the prior.
 */
import type { Model } from '../../models/model';
import type { Parameter } from '../../models/parameters';
import { log } from '../../numerics/elementary';
import { copyOf } from '../../numerics/small-arrays';
import { treeLength } from '../../trees/tree';
import { treeLogPrior, type Start } from '../base/recorder';
import { scaled } from '../learned/scaling';

export class PartitionLengths {
  private readonly shares?: Parameter;
  /** At the places of the shares among the values: each length over the tree's first. */
  private readonly lengths: Float64Array;
  private readonly values: Float64Array;
  private readonly firstLength: number;
  private present: { growth: number; logPrior: number };
  private previous = { growth: 1, logPrior: 0, share: 0, length: 0 };

  constructor(
    private readonly model: Model,
    private readonly start: Start,
  ) {
    this.shares = model.parameters.list.find(({ prior }) => prior === 'partitionRates');
    this.lengths = copyOf(start.values);
    this.values = copyOf(start.values);
    this.firstLength = treeLength(start.tree);
    this.present = { growth: 1, logPrior: this.logPriorAt(1) };
  }

  /** Gives the partition with this place among the values another length. The Jacobian is for a step in its log. */
  change(share: number, length: number): { logPrior: number; logJacobian: number } {
    const { present, lengths } = this;
    const from = lengths[share];
    const to = (lengths[share] = length / this.firstLength);
    const growth = present.growth + to - from;
    this.previous = { growth: present.growth, logPrior: present.logPrior, share, length: from };
    this.present = { growth, logPrior: this.logPriorAt(growth) };
    const freedom = this.model.scaledCount - (this.shares?.columns.length ?? 0);
    return {
      logPrior: this.present.logPrior - present.logPrior,
      logJacobian: log(to / from) + freedom * log(growth / present.growth),
    };
  }

  undo(): void {
    const { growth, logPrior, share, length } = this.previous;
    this.lengths[share] = length;
    this.present = { growth, logPrior };
  }

  private logPriorAt(growth: number): number {
    const { shares, values, lengths } = this;
    if (!shares) return 0;
    for (let at = shares.offset; at < shares.offset + shares.columns.length; at++) values[at] = lengths[at] / growth;
    return shares.logPrior(values) + this.treeLogPriorAt(growth);
  }

  private treeLogPriorAt(growth: number): number {
    const { model } = this;
    // An unrooted tree's other terms read its topology alone.
    if (!model.treePrior.rooted) return model.treePrior.logDensity(this.firstLength * growth);
    return treeLogPrior(model, scaled(this.start.tree, growth), this.values);
  }
}
