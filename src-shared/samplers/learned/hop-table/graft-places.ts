/**
 * The places at which each clade was sampled. A taxon with few data or a long branch often has a second place far from
 * its usual one. Every clade between the two then changes, and the table of subsplits has too few samples of those.
 */
import { cumsum, max, range } from 'd3-array';
import { square } from '../../../numerics/elementary';
import { inTreeOrder, type Clade, type SampledNodes } from './sampled-clades';
import type { Subsplit } from './subsplits';

/** Plain data. Clades are numbered as in the table of hops. */
export interface GraftPlaces {
  /** The clades that have several places, in the order of a tree, and where the places of each begin. */
  subtrees: Int32Array;
  firstPlace: Int32Array;
  /** By place: the subtree's sibling there, and the clade that the two make. */
  siblings: Int32Array;
  parents: Int32Array;
  /** How often it is proposed in one tour. */
  rates: Float32Array;
  /** Two for each place: those of a beta for the share of the branch that leads to the sibling. */
  shapes: Float32Array;
}

/** How many samples it is worth that a graft lies anywhere on its branch. */
const UNIFORM_WEIGHT = 1.5;
/** A subtree is moved if this share of the samples has it. */
const LEAST_FREQUENCY = 0.1;
/** A stay at a place goes on while no more than so many samples in a row lack it. */
const LONGEST_GAP = 2;
const LEAST_RATE = 0.004;

interface Place {
  sibling: number;
  parent: number;
  /** The subtree's, in the parent's subsplit. */
  side: number;
  subsplit: Subsplit;
  rate: number;
}

/**
 * A rare place may be far likelier than it seems, so the rates are flatter than the frequencies. One that is soon left
 * again needs no such move, so they also follow the share of its samples that continue a stay.
 */
function rateOf({ nodes, weight }: Subsplit, subtree: Clade, { nodesPerTree }: SampledNodes): number {
  const treeOf = (at: number) => Math.floor(nodes[at] / nodesPerTree);
  let continuing = 0;
  for (let at = 1; at < nodes.length; at++) continuing += +(treeOf(at) - treeOf(at - 1) <= 1 + LONGEST_GAP);
  return (Math.sqrt(weight / subtree.weight) * (continuing + 0.5)) / (nodes.length + 2);
}

function shapesOf({ subsplit, side }: Place, { roots, children }: SampledNodes): number[] {
  let [sum, squares] = [UNIFORM_WEIGHT / 2, UNIFORM_WEIGHT / 3];
  for (const node of subsplit.nodes) {
    const below = square(roots[children[2 * node + 1 - side]]);
    const share = below / (below + square(roots[node])) || 0;
    sum += share;
    squares += square(share);
  }
  const count = subsplit.nodes.length + UNIFORM_WEIGHT;
  const mean = sum / count;
  const concentration = (mean * (1 - mean)) / (squares / count - square(mean)) - 1;
  return [mean * concentration, (1 - mean) * concentration];
}

function placesByClade(clades: Clade[], byClade: Subsplit[][], nodes: SampledNodes): Place[][] {
  const leastWeight = LEAST_FREQUENCY * (max(clades, ({ weight }) => weight) ?? 0);
  const places = clades.map((): Place[] => []);
  byClade.forEach((subsplits, parent) => {
    for (const subsplit of subsplits) {
      const sides = [subsplit.left, subsplit.right];
      sides.forEach((subtree, side) => {
        const rate = clades[subtree].weight > leastWeight ? rateOf(subsplit, clades[subtree], nodes) : 0;
        if (rate >= LEAST_RATE) places[subtree].push({ sibling: sides[1 - side], parent, side, subsplit, rate });
      });
    }
  });
  return places;
}

/** `byClade` has each clade's subsplits. */
export function fitGraftPlaces(clades: Clade[], byClade: Subsplit[][], nodes: SampledNodes): GraftPlaces {
  const places = placesByClade(clades, byClade, nodes);
  const subtrees = range(clades.length)
    .filter((clade) => places[clade].length > 1)
    .sort((a, b) => inTreeOrder(clades[a], clades[b]));
  const all = subtrees.flatMap((clade) => places[clade]);
  return {
    subtrees: Int32Array.from(subtrees),
    firstPlace: Int32Array.from([0, ...cumsum(subtrees, (clade) => places[clade].length)]),
    siblings: Int32Array.from(all, ({ sibling }) => sibling),
    parents: Int32Array.from(all, ({ parent }) => parent),
    rates: Float32Array.from(all, ({ rate }) => rate),
    shapes: Float32Array.from(all.flatMap((place) => shapesOf(place, nodes))),
  };
}
