/** A normalised approximation of the posterior over trees: a topology model, and a size model for each node. */
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import type { Tree } from '../../trees/tree';
import { COUNT, ROW, sizesOf, SQUARES, SUM, treeWithSizes, type CladeCounts } from './clade-counts';
import { HeightModel, LengthModel, type Moments, type SizeModel } from './size-models';
import { NodeFinder, NOWHERE, TopologyModel, type Located } from './topology-model';

/** How many samples a clade's moments are worth to one of its edges, and a vague variance to a clade. */
const CLADE_WEIGHT = 8;
const VAGUE_WEIGHT = 1;
/** An approximation serves better when a little too wide than when too narrow. */
const WIDENING = 1.1;

/** A tree with its place in the model. */
export interface Placed extends Located {
  sizes: Float64Array;
}

export class TreeModel {
  readonly topologies: TopologyModel;
  private readonly byEdge: (SizeModel | undefined)[];
  private readonly byClade: (SizeModel | undefined)[];
  private readonly unseen: SizeModel;
  private readonly finder = new NodeFinder();
  private readonly floors: Float64Array;
  /** The nodes that have a size are first to top. */
  private readonly first: number;
  private readonly top: number;

  constructor(private readonly counts: CladeCounts) {
    const { clades, edges, rooted, tipCount } = counts;
    this.topologies = new TopologyModel(counts);
    this.byEdge = new Array<undefined>(edges.length / ROW).fill(undefined);
    this.byClade = new Array<undefined>(clades.length / ROW).fill(undefined);

    this.floors = new Float64Array(2 * tipCount - 1);
    this.first = rooted ? tipCount : 1;
    this.top = this.topologies.keys.top;
    // Clades that were never seen resemble the rare ones more than the common, so each clade counts once.
    const means = [];
    for (let at = this.first * ROW; at < clades.length; at += ROW) means.push(clades[at + SUM] / clades[at + COUNT]);
    const mean = means.reduce((total, each) => total + each) / means.length;
    const spread = means.reduce((total, each) => total + (each - mean) * (each - mean), 0) / means.length;
    this.unseen = this.fit({ mean, variance: rooted ? spread + 1 : mean * mean });
  }

  place(tree: Tree): Placed {
    const { parent, edges, clades, logSplits } = this.topologies.locate(tree.parent);
    return { parent, edges, clades, logSplits, sizes: sizesOf(tree, this.counts.rooted) };
  }

  treeOf({ parent, sizes }: Placed): Tree {
    return treeWithSizes(parent, sizes, this.counts.rooted);
  }

  /** For each node, the node of another tree that has the same edge, or `NOWHERE`. */
  twins({ edges }: Located, other: Located): number[] {
    const finder = this.finder.use(other.edges);
    return edges.map((edge) => finder.find(edge));
  }

  /** Gives a topology its sizes. A node with a twin takes that one's from `kept`; the others draw theirs. */
  drawSizes(located: Located, random: Random, twins?: number[], kept?: Float64Array): Placed {
    const { parent, edges, clades, logSplits } = located;
    const sizes = new Float64Array(parent.length);
    for (let node = this.first; node <= this.top; node++) {
      const twin = twins ? twins[node] : NOWHERE;
      // Until a node's turn, its place holds its floor.
      sizes[node] = kept && twin !== NOWHERE ? kept[twin] : this.modelAt(located, node).draw(sizes[node], random);
      if (node < this.top) sizes[parent[node]] = Math.max(sizes[parent[node]], sizes[node]);
    }
    return { parent, edges, clades, logSplits, sizes };
  }

  /** The log density of the sizes of the nodes that have no twin. */
  logSizes(placed: Placed, twins?: number[]): number {
    const { parent, sizes } = placed;
    const { rooted } = this.counts;
    const floors = rooted ? this.floors.fill(0) : this.floors;
    let total = 0;
    for (let node = this.first; node <= this.top; node++) {
      if (sizes[node] < floors[node]) return -Infinity;
      if (!twins || twins[node] === NOWHERE) total += this.modelAt(placed, node).logDensity(sizes[node], floors[node]);
      if (rooted && node < this.top) floors[parent[node]] = Math.max(floors[parent[node]], sizes[node]);
    }
    return total;
  }

  draw(random: Random): Tree {
    return this.treeOf(this.drawSizes(this.topologies.draw(random), random));
  }

  logDensity(tree: Tree): number {
    const placed = this.place(tree);
    return sum(placed.logSplits) + this.logSizes(placed);
  }

  modelAt({ edges, clades }: Located, node: number): SizeModel {
    const [edge, clade] = [edges[node], clades[node]];
    if (edge < this.byEdge.length) return (this.byEdge[edge] ??= this.fit(this.edgeMoments(edge, clade)));
    return clade < this.byClade.length ? (this.byClade[clade] ??= this.fit(this.cladeMoments(clade))) : this.unseen;
  }

  private fit({ mean, variance }: Moments): SizeModel {
    const moments = { mean, variance: WIDENING * variance };
    return this.counts.rooted ? new HeightModel(moments) : new LengthModel(moments);
  }

  private cladeMoments(clade: number): Moments {
    const row = this.counts.clades.subarray(clade * ROW);
    const mean = row[SUM] / row[COUNT];
    const vague = this.counts.rooted ? 0.1 : mean * mean;
    const deviations = Math.max(0, row[SQUARES] - row[SUM] * mean);
    return { mean, variance: (deviations + VAGUE_WEIGHT * vague) / (row[COUNT] - 1 + VAGUE_WEIGHT) };
  }

  private edgeMoments(edge: number, clade: number): Moments {
    const row = this.counts.edges.subarray(edge * ROW);
    const general = this.cladeMoments(clade);
    const total = row[COUNT] + CLADE_WEIGHT;
    const mean = (row[SUM] + CLADE_WEIGHT * general.mean) / total;
    const square = (row[SQUARES] + CLADE_WEIGHT * (general.variance + general.mean * general.mean)) / total;
    return { mean, variance: square - mean * mean };
  }
}
