/**
 * A hop splits one clade of an unrooted tree afresh, as warm-up learned to. It does the same to the new clades that this
 * makes, until it comes to clades that the tree has, which stay whole. So it crosses in one step what would take several
 * unlikely interchanges, and costs only as much as the region that it changes.
 *
 * The table tells apart the variants of a clade, so one that changes its variant is split afresh too.
 */
import { log, square } from '../../../numerics/elementary';
import type { Workspace } from '../../base/workspace';
import { Arrangement } from '../../learned/hop-table/arrangement';
import { NONE } from '../../learned/hop-table/sampled-clades';
import type { HopTable } from '../../learned/hop-table/table';
import type { Chain } from '../chain';
import { CladePlaces } from '../clade-places';
import { logGainOf, makeGuidedEdit } from '../guided-edit';
import { HopScreen } from '../hop-screen';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import type { Maker } from '../move';
import { nextPort, previousPort } from '../ports';

const MOST_NODES = 32;
/** A branch that stays keeps its length, and so its partials, unless that should change by this many deviations. */
const LEAST_SHIFT = 0.5;
/** The JavaScript around a draw, and a node of a proposal, in the units of `Likelihood.work`. */
const [DRAW_WORK, NODE_WORK] = [120, 700];

const reserveSpare = ({ likelihood }: Workspace) => likelihood.reserve(2 * MOST_NODES + 2);

class Hopper {
  private readonly places: CladePlaces;
  private readonly present: Arrangement;
  private readonly proposed: Arrangement;
  private readonly screen: HopScreen;
  /** By variant: the last proposal that kept it whole, and its branch's length in the proposal. */
  private readonly keptIn: Float64Array;
  private readonly lengths: Float64Array;
  /** By clade: the last proposal that split it afresh. If the tree has it too, its split stays and adds no slowness. */
  private readonly drawnIn: Float64Array;
  private readonly spare: number;
  private proposals = 0;
  /** Of the proposal, as far as it is made. */
  private readonly kept: number[] = [];
  private keptCount = 0;
  private totalSlowness = 0;
  private growth = 0;

  constructor(
    private readonly chain: Chain,
    private readonly table: HopTable,
  ) {
    this.places = new CladePlaces(table, chain.workspace.tipCount);
    this.present = new Arrangement(table);
    this.proposed = new Arrangement(table);
    this.screen = new HopScreen(table, chain.focus);
    this.keptIn = new Float64Array(table.clades.length);
    this.lengths = new Float64Array(table.clades.length);
    this.drawnIn = new Float64Array(table.meanRoots.length);
    this.spare = chain.workspace.keep(reserveSpare);
  }

  /** The order of the variants is the table's, whatever the tree, and a hop keeps the variant that it splits. */
  tour(draws: number): void {
    const { chain, table, places } = this;
    const tree = chain.editAs(LinkedUnrootedTree);
    places.read(tree);
    chain.likelihood.work += places.readWork + 2 * table.unsettled.length;
    for (const variant of table.unsettled) {
      if (!places.has(variant)) continue;
      const count = Math.floor(draws * this.screen.shareDrawn(variant) + chain.random.uniform());
      // No hop could lead back to a subsplit that the table lacks.
      if (count === 0 || places.subsplitOf(tree, variant) === NONE) continue;
      for (let draw = 0; draw < count; draw++) if (this.propose(tree, variant)) this.decide(tree, variant);
    }
  }

  /** Whether it has drawn another topology that is worth a likelihood. */
  private propose(tree: LinkedUnrootedTree, top: number): boolean {
    this.proposals++;
    this.proposed.count = this.present.count = this.keptCount = this.totalSlowness = 0;
    if (!this.drawSubsplits(top) || this.proposed.count === 1 || !this.readSubsplits(tree, top)) return false;
    return this.chain.random.uniform() < this.screen.chanceKept(top, this.totalSlowness);
  }

  /** A variant's chances add up to less than 1, and the rest proposes nothing. */
  private drawSubsplit(variant: number): number {
    const { chances, firstSubsplit } = this.table;
    this.chain.likelihood.work += DRAW_WORK;
    let remaining = this.chain.random.uniform();
    for (let subsplit = firstSubsplit[variant]; subsplit < firstSubsplit[variant + 1]; subsplit++) {
      if ((remaining -= chances[subsplit]) < 0) return subsplit;
    }
    return NONE;
  }

  private drawSubsplits(variant: number): boolean {
    const { proposed } = this;
    const subsplit = this.drawSubsplit(variant);
    if (subsplit === NONE || proposed.count === MOST_NODES) return false;
    proposed.add(variant, subsplit);
    for (let index = 0; index < 2; index++) {
      const side = proposed.sideOf(variant, index);
      if (this.places.has(side)) {
        this.keptIn[side] = this.proposals;
        this.kept[this.keptCount++] = side;
        continue;
      }
      if (!this.places.hasCladeOf(side)) this.totalSlowness += this.screen.slowness[side];
      this.drawnIn[this.table.clades[side]] = this.proposals;
      if (!this.drawSubsplits(side)) return false;
    }
    return true;
  }

  /** False if the way back could not be proposed. */
  private readSubsplits(tree: LinkedUnrootedTree, variant: number): boolean {
    const subsplit = this.places.subsplitOf(tree, variant);
    if (subsplit === NONE) return false;
    this.present.add(variant, subsplit);
    for (let index = 0; index < 2; index++) {
      const side = this.present.sideOf(variant, index);
      if (this.keptIn[side] === this.proposals) continue;
      if (this.drawnIn[this.table.clades[side]] !== this.proposals) this.totalSlowness += this.screen.slowness[side];
      if (!this.readSubsplits(tree, side)) return false;
    }
    return true;
  }

  /** Of a branch that stays beside other neighbours. Gives the log Jacobian, or −∞ if no length is left. */
  private shift(tree: LinkedUnrootedTree, variant: number): number {
    const shift = this.proposed.shifts[variant] - this.present.shifts[variant];
    const length = (this.lengths[variant] = tree.length[this.places.portOf(variant)]);
    if (Math.abs(shift) < LEAST_SHIFT * this.present.deviationOf(variant)) return 0;
    const stretch = 1 + shift / Math.sqrt(length);
    if (!(stretch > 0)) return -Infinity;
    this.lengths[variant] *= square(stretch);
    this.growth += this.lengths[variant] - length;
    return log(stretch);
  }

  /** Gives the log Hastings ratio of the whole proposal. */
  private drawLengths(tree: LinkedUnrootedTree, top: number): number {
    const { present, proposed, lengths } = this;
    this.growth = 0;
    let logHastings = present.weigh() - proposed.weigh() + this.shift(tree, top);
    for (let index = 0; index < this.keptCount; index++) logHastings += this.shift(tree, this.kept[index]);
    for (let index = 1; index < proposed.count; index++) {
      const removed = present.variants[index];
      const added = proposed.variants[index];
      const from = tree.length[this.places.portOf(removed)];
      const to = (lengths[added] = proposed.drawLength(added, this.chain.random));
      logHastings += present.logLengthDensity(removed, from) - proposed.logLengthDensity(added, to);
      this.growth += to - from;
    }
    return logHastings;
  }

  /** The buffer of a port's own side of the tree, at the end of a branch of this length. */
  private leaving(tree: LinkedUnrootedTree, port: number, length: number, spare: number): number {
    if (length === tree.length[port]) return tree.arriving(tree.back[port]);
    this.chain.likelihood.peel(spare, tree.firstBehind(port), tree.secondBehind(port), length);
    return spare;
  }

  /** The same for one side of a variant that the proposal splits. Only spare buffers from the one given are filled. */
  private arriving(tree: LinkedUnrootedTree, parent: number, side: number, spare: number): number {
    const variant = this.proposed.sideOf(parent, side);
    if (this.places.has(variant)) return this.leaving(tree, this.places.portOf(variant), this.lengths[variant], spare);
    const first = this.arriving(tree, variant, 0, spare + 1);
    this.chain.likelihood.peel(spare, first, this.arriving(tree, variant, 1, spare + 2), this.lengths[variant]);
    return spare;
  }

  private decide(tree: LinkedUnrootedTree, top: number): void {
    const { chain, spare } = this;
    chain.likelihood.work += NODE_WORK * this.proposed.count;
    const logHastings = this.drawLengths(tree, top);
    if (!Number.isFinite(logHastings)) return void chain.refuse();
    const logLikelihood = chain.likelihood.nodeLogLikelihood(
      this.leaving(tree, tree.back[this.places.portOf(top)], this.lengths[top], spare),
      this.arriving(tree, top, 0, spare + 1),
      this.arriving(tree, top, 1, spare + 2),
    );
    const logGain = logGainOf(chain, tree, logLikelihood, this.growth);
    if (chain.random.accepts(logGain + logHastings)) this.commit(tree, top, logLikelihood, logGain);
    else chain.refuse();
  }

  /** Each new variant takes the node of an old one. */
  private commit(tree: LinkedUnrootedTree, top: number, logLikelihood: number, logGain: number): void {
    const { places, present, proposed, lengths } = this;
    const variants = proposed.variants.slice(0, proposed.count);
    const ports = variants.map((_, index) => places.portOf(present.variants[index]));
    const branches = [ports[0], tree.back[ports[0]], lengths[top]];
    variants.forEach((variant, index) => {
      for (let side = 0; side < 2; side++) {
        const child = proposed.sideOf(variant, side);
        const port = places.has(child) ? places.portOf(child) : ports[variants.indexOf(child)];
        branches.push(side === 0 ? nextPort(ports[index]) : previousPort(ports[index]), port, lengths[child]);
      }
    });
    if (!makeGuidedEdit(this.chain, tree, branches, logLikelihood, logGain)) return;
    variants.forEach((variant, index) => places.place(variant, ports[index]));
  }
}

export const hopUnrooted: Maker = (chain, { approximation: { hops } }) => {
  if (!hops) throw new Error('An unrooted tree’s hops need a table of subsplits.');
  const hopper = new Hopper(chain, hops);
  return (draws) => hopper.tour(draws);
};
