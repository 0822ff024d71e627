/** A normalised approximation of the posterior over trees: a topology model, and a size model for each node. */
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import type { Tree } from '../../trees/tree';
import { COUNT, ROW, sizesOf, treeWithSizes, type CladeCounts } from './clade-counts';
import { fitSize, SUMS, unseenHeight, unseenLength, type SizeModel } from './size-models';
import { NodeFinder, NOWHERE, TopologyModel, type Located } from './topology-model';

/** How many samples a clade's sizes are worth to one of its edges. */
const CLADE_WEIGHT = 8;

/** A tree with its place in the model. */
export interface Placed extends Located {
  sizes: Float64Array;
}

/** Clades that were never seen resemble the rare ones more than the common, so each clade counts once. Tip 0 has none. */
function meanLength({ clades, cladeSums }: CladeCounts): number {
  const means = [];
  for (let row = 1; row * ROW < clades.length; row++) means.push(cladeSums[row * SUMS] / clades[row * ROW + COUNT]);
  return sum(means) / means.length;
}

export class TreeModel {
  readonly topologies: TopologyModel;
  private readonly byEdge: (SizeModel | undefined)[];
  private readonly byClade: (SizeModel | undefined)[];
  private readonly unseen: SizeModel;
  private readonly finder = new NodeFinder();
  /** The nodes that have a size are first to top. */
  private readonly first: number;
  private readonly top: number;

  constructor(private readonly counts: CladeCounts) {
    const { clades, edges, rooted, tipCount } = counts;
    this.topologies = new TopologyModel(counts);
    this.byEdge = new Array<undefined>(edges.length / ROW).fill(undefined);
    this.byClade = new Array<undefined>(clades.length / ROW).fill(undefined);
    this.first = rooted ? tipCount : 1;
    this.top = this.topologies.keys.top;
    this.unseen = rooted ? unseenHeight() : unseenLength(meanLength(counts));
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
    for (let node = this.top; node >= this.first; node--) {
      const twin = twins ? twins[node] : NOWHERE;
      sizes[node] =
        kept && twin !== NOWHERE
          ? kept[twin]
          : this.modelAt(located, node).draw(this.ceiling(parent, sizes, node), random);
    }
    return { parent, edges, clades, logSplits, sizes };
  }

  /** The log density of the sizes of the nodes that have no twin. */
  logSizes(placed: Placed, twins?: number[]): number {
    const { parent, sizes } = placed;
    let total = 0;
    for (let node = this.top; node >= this.first; node--) {
      const ceiling = this.ceiling(parent, sizes, node);
      if (!(sizes[node] > 0 && sizes[node] < ceiling)) return -Infinity;
      if (!twins || twins[node] === NOWHERE) total += this.modelAt(placed, node).logDensity(sizes[node], ceiling);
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
    if (edge < this.byEdge.length) return (this.byEdge[edge] ??= this.fit(node, clade, edge));
    return clade < this.byClade.length ? (this.byClade[clade] ??= this.fit(node, clade)) : this.unseen;
  }

  private ceiling(parent: Int32Array, sizes: Float64Array, node: number): number {
    return this.counts.rooted && node < this.top ? sizes[parent[node]] : Infinity;
  }

  /** To a clade's sizes, or to an edge's with a few of its clade's. */
  private fit(node: number, clade: number, edge?: number): SizeModel {
    const { clades, cladeSums, edges, edgeSums, rooted } = this.counts;
    const seen = clades[clade * ROW + COUNT];
    const general = cladeSums.subarray(clade * SUMS, (clade + 1) * SUMS);
    const means = general.map((total, term) =>
      edge === undefined
        ? total / seen
        : (edgeSums[edge * SUMS + term] + (CLADE_WEIGHT * total) / seen) / (edges[edge * ROW + COUNT] + CLADE_WEIGHT),
    );
    // Heights can be known far more precisely than lengths, so their vagueness must fade sooner.
    return fitSize(means, 1 / (rooted ? seen * seen : seen), rooted && node < this.top);
  }
}
