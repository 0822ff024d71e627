/** A normalised approximation of the posterior over trees: a subsplit Bayesian network, and a size model for each node. */
import type { Random } from '../../numerics/random';
import { floats } from '../../numerics/small-arrays';
import { sum } from '../../numerics/special';
import type { Tree } from '../../trees/tree';
import { TREE_KINDS, type TreeKind, type TreeKindName } from '../../trees/tree-kinds';
import { COUNT, ROW, type CladeCounts } from './clade-counts';
import { fitRoot, fitSize, HedgedModel, SUMS, unseenHeight, unseenLength, type SizeModel } from './size-models';
import { NodeFinder, NOWHERE, SubsplitNetwork, type Located } from './subsplit-network';

/** A height beside a rare sibling may be unlike its few samples. The vague model is worth so many, up to a point. */
const [VAGUE_WEIGHT, AMPLE_SAMPLES] = [2, 200];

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

interface SizeFitting {
  /** For clades that were never seen. */
  unseen(counts: CladeCounts): SizeModel;
  /** For a clade that was seen so often. */
  vagueness(seen: number): number;
  /** Whether the sizes below the top have one. */
  hasCeilings: boolean;
  /** How many samples a clade's sizes are worth to one of its edges. */
  cladeWeight: number;
}

const SIZE_FITTING: Record<TreeKindName, SizeFitting> = {
  unrooted: {
    unseen: (counts) => unseenLength(meanLength(counts)),
    vagueness: (seen) => 1 / seen,
    hasCeilings: false,
    cladeWeight: 8,
  },
  // Heights can be known far more precisely than lengths, so their vagueness must fade sooner.
  time: { unseen: unseenHeight, vagueness: (seen) => 1 / (seen * seen), hasCeilings: true, cladeWeight: 24 },
};

export class TreeModel {
  readonly topologies: SubsplitNetwork;
  private readonly kind: TreeKind;
  private readonly byEdge: (SizeModel | undefined)[];
  private readonly byClade: (SizeModel | undefined)[];
  private readonly unseen: SizeModel;
  private readonly finder = new NodeFinder();
  /** The nodes that have a size are first to top. */
  private readonly first: number;
  private readonly top: number;

  constructor(private readonly counts: CladeCounts) {
    const { clades, edges, kind, tipCount } = counts;
    this.kind = TREE_KINDS[kind];
    this.topologies = new SubsplitNetwork(counts);
    this.byEdge = new Array<undefined>(edges.length / ROW).fill(undefined);
    this.byClade = new Array<undefined>(clades.length / ROW).fill(undefined);
    this.first = this.kind.firstSized(tipCount);
    this.top = this.topologies.keys.top;
    this.unseen = SIZE_FITTING[kind].unseen(counts);
  }

  place(tree: Tree): Placed {
    const { parent, edges, clades, logSplits } = this.topologies.locate(tree.parent);
    return { parent, edges, clades, logSplits, sizes: this.kind.sizesOf(tree) };
  }

  treeOf({ parent, sizes }: Placed): Tree {
    return this.kind.withSizes(parent, sizes);
  }

  /** For each node, the node of another tree that has the same edge, or `NOWHERE`. */
  twins({ edges }: Located, other: Located): number[] {
    const finder = this.finder.use(other.edges);
    return edges.map((edge) => finder.find(edge));
  }

  /** Gives a topology its sizes. A node with a twin takes that one's from `kept`; the others draw theirs. */
  drawSizes(located: Located, random: Random, twins?: number[], kept?: Float64Array): Placed {
    const { parent, edges, clades, logSplits } = located;
    const sizes = floats(parent.length);
    for (let node = this.top; node >= this.first; node--) {
      const twin = twins ? twins[node] : NOWHERE;
      sizes[node] =
        kept && twin !== NOWHERE
          ? kept[twin]
          : this.modelAt(located, node).draw(this.kind.ceiling(parent, sizes, node), random);
    }
    return { parent, edges, clades, logSplits, sizes };
  }

  /** The log density of the sizes of the nodes that have no twin. */
  logSizes(placed: Placed, twins?: number[]): number {
    const { parent, sizes } = placed;
    let total = 0;
    for (let node = this.top; node >= this.first; node--) {
      const ceiling = this.kind.ceiling(parent, sizes, node);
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

  /** To a clade's sizes, or to an edge's with a few of its clade's. */
  private fit(node: number, clade: number, edge?: number): SizeModel {
    const { clades, cladeSums, edges, edgeSums, kind } = this.counts;
    const fitting = SIZE_FITTING[kind];
    const { cladeWeight } = fitting;
    const seen = clades[clade * ROW + COUNT];
    const general = cladeSums.subarray(clade * SUMS, (clade + 1) * SUMS);
    const means = general.map((total, term) =>
      edge === undefined
        ? total / seen
        : (edgeSums[edge * SUMS + term] + (cladeWeight * total) / seen) / (edges[edge * ROW + COUNT] + cladeWeight),
    );
    const hasCeiling = fitting.hasCeilings;
    if (hasCeiling && node === this.top) return fitRoot(means, fitting.vagueness(seen));
    const fitted = fitSize(means, fitting.vagueness(seen), hasCeiling);
    const sightings = edge === undefined ? 0 : edges[edge * ROW + COUNT];
    if (!hasCeiling || sightings >= AMPLE_SAMPLES) return fitted;
    return new HedgedModel(fitted, this.unseen, VAGUE_WEIGHT / (2 * VAGUE_WEIGHT + sightings));
  }
}
