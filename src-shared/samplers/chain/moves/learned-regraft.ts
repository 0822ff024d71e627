/**
 * SPR to a place at which warm-up sampled the subtree, if that is far from where it now is. All else stays as it is, so
 * unlike a hop it needs no samples of the clades on the way.
 */
import { log } from '../../../numerics/elementary';
import { sum } from '../../../numerics/special';
import { NONE } from '../../learned/hop-table/sampled-clades';
import type { GraftPlaces } from '../../learned/hop-table/graft-places';
import type { HopTable } from '../../learned/hop-table/table';
import type { Chain } from '../chain';
import { CladePlaces } from '../clade-places';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove } from '../move';
import { nodeOf } from '../ports';
import { regraftAlong, type Shapes } from './regraft-along';

/** The nodes between two places. Other moves soon cross fewer. */
const LEAST_DISTANCE = 3;
/** The JavaScript around a draw, in the units of `Likelihood.work`. */
const DRAW_WORK = 60;

class Regrafter {
  private readonly clades: CladePlaces;
  private readonly places: GraftPlaces;
  /** By subtree, the sum of its places' rates. */
  private readonly totalRates: Float64Array;

  constructor(
    private readonly chain: Chain,
    table: HopTable,
  ) {
    const { clades, firstPlace, rates } = (this.places = table.graftPlaces);
    this.clades = new CladePlaces(table, chain.workspace.tipCount);
    this.totalRates = Float64Array.from(clades, (_, row) => sum(rates.subarray(firstPlace[row], firstPlace[row + 1])));
  }

  /** The order of the subtrees is the table's, whatever the tree, and a regraft keeps the subtree that it moves. */
  tour(times: number): void {
    const { chain, clades } = this;
    if (this.totalRates.length === 0) return;
    const tree = chain.editAs(LinkedUnrootedTree);
    this.read(tree);
    this.places.clades.forEach((clade, row) => {
      if (!clades.hasCladeOf(clade)) return;
      const draws = Math.floor(times * this.totalRates[row] + chain.random.uniform());
      for (let draw = 0; draw < draws; draw++) if (this.regraft(tree, row, this.drawPlace(row))) this.read(tree);
    });
  }

  private read(tree: LinkedUnrootedTree): void {
    this.clades.read(tree);
    this.chain.likelihood.work += this.clades.readWork;
  }

  private drawPlace(row: number): number {
    const { firstPlace, rates } = this.places;
    this.chain.likelihood.work += DRAW_WORK;
    let remaining = this.chain.random.uniform() * this.totalRates[row];
    let place = firstPlace[row];
    while (place < firstPlace[row + 1] - 1 && (remaining -= rates[place]) >= 0) place++;
    return place;
  }

  /** Whether the tree has one of a place's two neighbouring clades. It has both at the present place. */
  private hasNeighbour(place: number, side: number): boolean {
    return this.clades.hasCladeOf(this.places.neighbours[2 * place + side]);
  }

  /** `NONE` if the table lacks it. */
  private presentPlace(row: number): number {
    const { firstPlace } = this.places;
    for (let place = firstPlace[row]; place < firstPlace[row + 1]; place++) {
      if (this.hasNeighbour(place, 0) && this.hasNeighbour(place, 1)) return place;
    }
    return NONE;
  }

  /** For the branch on this side of a place. */
  private shapesAt(place: number, side: number): Shapes {
    return [this.places.shapes[2 * place + side], this.places.shapes[2 * place + 1 - side]];
  }

  /** Whether it was made. The branch of another place leads away from the subtree to just one of its neighbours. */
  private regraft(tree: LinkedUnrootedTree, row: number, to: number): boolean {
    const { clades, places } = this;
    if (this.hasNeighbour(to, 0) === this.hasNeighbour(to, 1)) return false;
    const farSide = +this.hasNeighbour(to, 1);
    const stem = clades.portOf(places.clades[row]);
    const pruned = places.isOutside[row] ? stem : tree.back[stem];
    const target = clades.portOf(places.neighbours[2 * to + farSide]);
    const liesAbove = farSide === 1 && !places.isOutside[row];
    const farEnd = liesAbove ? tree.neighbour(target) : nodeOf(target);
    const exits = clades.exitsBetween(tree, nodeOf(pruned), farEnd).slice(1);
    const from = exits.length < LEAST_DISTANCE ? NONE : this.presentPlace(row);
    if (from === NONE) return false;
    return regraftAlong(this.chain, tree, {
      pruned,
      exits,
      shapes: this.shapesAt(to, 1 - farSide),
      oldNear: tree.back[clades.portOf(places.neighbours[2 * from])],
      oldShapes: this.shapesAt(from, 0),
      logHastings: log(places.rates[from] / places.rates[to]),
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
