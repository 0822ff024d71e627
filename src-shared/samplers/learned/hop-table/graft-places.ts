/**
 * The places at which each subtree was sampled. A taxon with few data often has a second place far from its usual one, and a
 * clade on a long stem a second root. Every clade between the two then changes, and the table of subsplits has too few samples of those.
 */
import { cumsum, max } from 'd3-array';
import { square } from '../../../numerics/elementary';
import { inTreeOrder, type Clade, type SampledNodes } from './sampled-clades';
import type { Subsplit } from './subsplits';

/** Plain data. Clades are numbered as in the table of hops. */
export interface GraftPlaces {
  /** By subtree that has several places, in the order of a tree: its clade, and where its places begin. */
  clades: Int32Array;
  firstPlace: Int32Array;
  /** 1 if the subtree is all that lies outside its clade, so that its place is the clade's root. */
  isOutside: Uint8Array;
  /**
   * Two for each place: the clades at the graft's other branches. The first lies below it. So does the second
   * for a subtree outside, and otherwise that is the graft's own clade.
   */
  neighbours: Int32Array;
  /** How often it is proposed in one tour. */
  rates: Float32Array;
  /** Two for each place: those of a beta for the first of those branches, as a share of both. */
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
  neighbours: number[];
  subsplit: Subsplit;
  /** Of a node at which the subsplit was sampled, the nodes below the two branches. */
  branchesAt: (node: number) => number[];
  rate: number;
}

interface Subtree {
  clade: Clade;
  isOutside: boolean;
  places: Place[];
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

function shapesOf({ subsplit, branchesAt }: Place, { roots }: SampledNodes): number[] {
  let [sum, squares] = [UNIFORM_WEIGHT / 2, UNIFORM_WEIGHT / 3];
  for (const node of subsplit.nodes) {
    const [first, second] = branchesAt(node);
    const share = square(roots[first]) / (square(roots[first]) + square(roots[second])) || 0;
    sum += share;
    squares += square(share);
  }
  const count = subsplit.nodes.length + UNIFORM_WEIGHT;
  const mean = sum / count;
  const concentration = (mean * (1 - mean)) / (squares / count - square(mean)) - 1;
  return [mean * concentration, (1 - mean) * concentration];
}

/** A subsplit is a place of each of the three subtrees that meet at it. */
function subtreesOf(clades: Clade[], byClade: Subsplit[][], nodes: SampledNodes): Subtree[] {
  const { children } = nodes;
  const leastWeight = LEAST_FREQUENCY * (max(clades, ({ weight }) => weight) ?? 0);
  const [inside, outside] = [false, true].map((isOutside) =>
    clades.map((clade): Subtree => ({ clade, isOutside, places: [] })),
  );
  function add({ clade, places }: Subtree, subsplit: Subsplit, neighbours: number[], branchesAt: Place['branchesAt']) {
    const rate = clade.weight > leastWeight ? rateOf(subsplit, clade, nodes) : 0;
    if (rate >= LEAST_RATE) places.push({ neighbours, subsplit, branchesAt, rate });
  }
  byClade.forEach((subsplits, parent) => {
    for (const subsplit of subsplits) {
      const { left, right } = subsplit;
      add(inside[left], subsplit, [right, parent], (node) => [children[2 * node + 1], node]);
      add(inside[right], subsplit, [left, parent], (node) => [children[2 * node], node]);
      add(outside[parent], subsplit, [left, right], (node) => [children[2 * node], children[2 * node + 1]]);
    }
  });
  return [...inside, ...outside];
}

/** `byClade` has each clade's subsplits. */
export function fitGraftPlaces(clades: Clade[], byClade: Subsplit[][], nodes: SampledNodes): GraftPlaces {
  const subtrees = subtreesOf(clades, byClade, nodes)
    .filter(({ places }) => places.length > 1)
    .sort((a, b) => inTreeOrder(a.clade, b.clade));
  const all = subtrees.flatMap(({ places }) => places);
  return {
    clades: Int32Array.from(subtrees, ({ clade }) => clade.row),
    firstPlace: Int32Array.from([0, ...cumsum(subtrees, ({ places }) => places.length)]),
    isOutside: Uint8Array.from(subtrees, ({ isOutside }) => +isOutside),
    neighbours: Int32Array.from(all.flatMap(({ neighbours }) => neighbours)),
    rates: Float32Array.from(all, ({ rate }) => rate),
    shapes: Float32Array.from(all.flatMap((place) => shapesOf(place, nodes))),
  };
}
