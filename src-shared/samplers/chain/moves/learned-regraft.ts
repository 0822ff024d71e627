/**
 * SPR to a place at which warm-up sampled the subtree, if that is far from where it now is. All else stays as it is, so
 * unlike a hop it needs no samples of the clades on the way.
 */
import { log } from '../../../numerics/elementary';
import { NONE } from '../../learned/hop-table/sampled-clades';
import type { GraftPlaces } from '../../learned/hop-table/graft-places';
import type { HopTable } from '../../learned/hop-table/table';
import type { Chain } from '../chain';
import { CladePlaces } from '../clade-places';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove } from '../move';
import { nodeOf, thirdPort } from '../ports';
import { regraftAlong, type Shapes } from './regraft';

/** The nodes between two places. Other moves soon cross fewer. */
const LEAST_DISTANCE = 3;
/** The JavaScript around a draw, and a node of the tree, in the units of `Likelihood.work`. */
const [DRAW_WORK, READ_WORK] = [60, 40];

class Regrafter {
  private readonly clades: CladePlaces;
  private readonly places: GraftPlaces;
  /** By subtree, the sum of its places' rates. */
  private readonly totalRates: Float64Array;

  constructor(
    private readonly chain: Chain,
    table: HopTable,
  ) {
    const { subtrees, firstPlace, rates } = (this.places = table.graftPlaces);
    this.clades = new CladePlaces(table, chain.workspace.tipCount);
    this.totalRates = Float64Array.from(subtrees, (_, row) =>
      rates.subarray(firstPlace[row], firstPlace[row + 1]).reduce((total, rate) => total + rate, 0),
    );
  }

  /** The order of the subtrees is the table's, whatever the tree, and a regraft keeps the subtree that it moves. */
  tour(times: number): void {
    const { chain, clades } = this;
    const tree = chain.editAs(LinkedUnrootedTree);
    this.read(tree);
    this.places.subtrees.forEach((subtree, row) => {
      if (!clades.hasCladeOf(subtree)) return;
      const draws = Math.floor(times * this.totalRates[row] + chain.random.uniform());
      for (let draw = 0; draw < draws; draw++) if (this.regraft(tree, row, this.drawPlace(row))) this.read(tree);
    });
  }

  private read(tree: LinkedUnrootedTree): void {
    this.clades.read(tree);
    this.chain.likelihood.work += READ_WORK * 2 * tree.tipCount;
  }

  private drawPlace(row: number): number {
    const { firstPlace, rates } = this.places;
    this.chain.likelihood.work += DRAW_WORK;
    let remaining = this.chain.random.uniform() * this.totalRates[row];
    let place = firstPlace[row];
    while (place < firstPlace[row + 1] - 1 && (remaining -= rates[place]) >= 0) place++;
    return place;
  }

  /** `NONE` if the table lacks it. */
  private placeWithin(row: number, parent: number): number {
    const { firstPlace, parents } = this.places;
    for (let place = firstPlace[row]; place < firstPlace[row + 1]; place++) if (parents[place] === parent) return place;
    return NONE;
  }

  private shapesAt(place: number): Shapes {
    return [this.places.shapes[2 * place], this.places.shapes[2 * place + 1]];
  }

  /** Whether it was made. */
  private regraft(tree: LinkedUnrootedTree, row: number, to: number): boolean {
    const { clades } = this;
    const { subtrees, siblings, parents, rates } = this.places;
    // Where the subtree now lies within the sibling that it would have, the two make a clade already.
    const isAbove = clades.hasCladeOf(parents[to]);
    if (isAbove === clades.hasCladeOf(siblings[to])) return false;
    const pruned = tree.back[clades.portOf(subtrees[row])];
    const farEnd = isAbove ? tree.neighbour(clades.portOf(parents[to])) : nodeOf(clades.portOf(siblings[to]));
    const exits = clades.exitsBetween(tree, nodeOf(pruned), farEnd).slice(1);
    if (exits.length < LEAST_DISTANCE) return false;
    const parent = clades.cladeAt(nodeOf(pruned));
    const from = this.placeWithin(row, parent);
    if (from === NONE) return false;
    const [below, above] = this.shapesAt(to);
    return regraftAlong(this.chain, tree, {
      pruned,
      exits,
      shapes: isAbove ? [below, above] : [above, below],
      oldNear: thirdPort(pruned, clades.portOf(parent)),
      oldShapes: this.shapesAt(from),
      logHastings: log(rates[from] / rates[to]),
    });
  }
}

export const learnedRegraft = defineMove({
  id: 'learned-regraft',
  label: 'SPR to a learned place',
  changes: 'local topology',
  needs: 'approximation',
  flipWorth: 4,
  make: {
    unrooted: (chain, { approximation: { hops } }) => {
      if (!hops) throw new Error('Learned regrafts need a table of subsplits.');
      const regrafter = new Regrafter(chain, hops);
      return (times) => regrafter.tour(times);
    },
  },
  timesPerSweep: () => 1,
});
