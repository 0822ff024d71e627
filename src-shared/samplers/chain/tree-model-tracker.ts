/**
 * The density of a linked tree under the learned model of trees, kept up to date through its edits.
 *
 * The density has a term for each node, which depends on the node's split, its sibling and its size. A change of
 * topology alters clades only on the paths from its new branches up to their common ancestor, so only the terms on and
 * beside those paths are computed again. The tracker holds until the tree is loaded or morphed.
 */
import { mix32 } from '../../numerics/random';
import { TREE_KINDS, type TreeKind } from '../../trees/tree-kinds';
import { NodeKeys } from '../learned/clade-counts';
import type { Placed, TreeModel } from '../learned/tree-model';
import { LinkedTimeTree } from './linked-time-tree';
import type { LinkedTree } from './linked-tree';
import { nextPort, nodeOf, previousPort } from './ports';

/** A set of nodes that is quick to fill and to empty. */
class NodeSet {
  readonly nodes: number[] = [];
  private readonly isMember: Uint8Array;

  constructor(size: number) {
    this.isMember = new Uint8Array(size);
  }

  has(node: number): boolean {
    return this.isMember[node] === 1;
  }

  /** Whether it is new. */
  add(node: number): boolean {
    if (this.has(node)) return false;
    this.isMember[node] = 1;
    this.nodes.push(node);
    return true;
  }

  clear(): void {
    for (const node of this.nodes) this.isMember[node] = 0;
    this.nodes.length = 0;
  }
}

export class TreeModelTracker {
  private readonly kind: TreeKind;
  /** The tip from which the tree hangs. */
  private readonly anchor: number;
  /** By linked node: its number in `keys` and `placed`, which know the root by their last number. */
  private readonly numbers: Int32Array;
  private readonly keys: NodeKeys;
  private readonly placed: Placed;
  /** By linked node: its port towards the anchor, its parent, and its term of the log density. */
  private readonly upPorts: Int32Array;
  private readonly parents: Int32Array;
  private readonly terms: Float64Array;
  /** The sum of the finite terms, and the number of others. */
  private total = 0;
  private impossible = 0;
  private readonly rewired: number[];
  /** The nodes whose clade or split may have changed, and those whose term may have. */
  private readonly regrouped: NodeSet;
  private readonly stale: NodeSet;

  constructor(
    private readonly model: TreeModel,
    private readonly tree: LinkedTree,
  ) {
    const { tipCount } = tree;
    const nodes = 2 * tipCount;
    this.kind = TREE_KINDS[tree instanceof LinkedTimeTree ? 'time' : 'unrooted'];
    this.anchor = nodeOf(tree.anchor);
    this.numbers = new Int32Array(nodes).map((_, node) => (node < tipCount ? node : node - 1));
    this.keys = new NodeKeys(tipCount, this.kind);
    const parent = new Int32Array(nodes - 1).fill(this.keys.top);
    const zeros = () => new Array<number>(nodes - 1).fill(0);
    const [logSplits, sizes] = [new Float64Array(nodes - 1), new Float64Array(nodes - 1)];
    this.placed = { parent, edges: zeros(), clades: zeros(), logSplits, sizes };
    this.keys.read(parent);
    this.upPorts = new Int32Array(nodes);
    this.parents = new Int32Array(nodes);
    this.terms = new Float64Array(nodes);
    this.regrouped = new NodeSet(nodes);
    this.stale = new NodeSet(nodes);
    this.rewired = tree.listRewiredPorts();
    tree.onResize = (port) => {
      this.stale.add(nodeOf(port));
      this.stale.add(tree.neighbour(port));
    };
    for (let index = 0; index < tree.innerCount; index++) this.regrouped.add(tree.innerNode(index));
    this.regroupBelow(this.anchor);
  }

  logDensity(): number {
    if (this.rewired.length > 0) this.regroupBelow(this.markRewiredPaths());
    const { nodes } = this.stale;
    // A height's term reads its parent's height, so all sizes come first.
    for (const node of nodes) if (node !== this.anchor) this.placed.sizes[this.numbers[node]] = this.sizeOf(node);
    for (const node of nodes) if (node !== this.anchor) this.setTerm(node, this.termOf(this.numbers[node]));
    this.stale.clear();
    return this.impossible > 0 ? -Infinity : this.total;
  }

  /** Marks the paths, in the tree as it was, from the ends of the new branches to their common ancestor, and gives that. */
  private markRewiredPaths(): number {
    const { tree, regrouped, rewired } = this;
    for (const port of rewired) {
      regrouped.add(nodeOf(port));
      regrouped.add(tree.neighbour(port));
    }
    rewired.length = 0;
    const heads = [...regrouped.nodes];
    while (heads.length > 1) {
      // The head with the fewest tips is no other's ancestor.
      let lowest = 0;
      for (let at = 1; at < heads.length; at++)
        if (this.tipsBelow(heads[at]) < this.tipsBelow(heads[lowest])) lowest = at;
      const parent = this.parents[heads[lowest]];
      if (regrouped.add(parent)) heads[lowest] = parent;
      else heads.splice(lowest, 1);
    }
    return heads[0];
  }

  private tipsBelow(node: number): number {
    return node === this.anchor ? Infinity : this.keys.tips[this.numbers[node]];
  }

  private regroupBelow(ancestor: number): void {
    const { tree } = this;
    const isAnchor = ancestor === this.anchor;
    const port = isAnchor ? tree.back[tree.anchor] : this.upPorts[ancestor];
    if (isAnchor) this.numberAsRoot(nodeOf(port));
    this.regroup(port);
    this.locate(nodeOf(port));
    this.regrouped.clear();
  }

  /** The node that had the root's number is among those being regrouped. */
  private numberAsRoot(root: number): void {
    const { numbers, keys, tree } = this;
    const former = this.regrouped.nodes.find((node) => node > tree.top && numbers[node] === keys.top) ?? root;
    numbers[former] = numbers[root];
    numbers[root] = keys.top;
  }

  /** Gives a node, which is entered by its port towards the anchor, its keys. Then its children's terms can be told. */
  private regroup(port: number): void {
    const { tree, numbers, keys } = this;
    const node = nodeOf(port);
    this.upPorts[node] = port;
    this.parents[node] = tree.neighbour(port);
    if (!tree.isInner(port) || !this.regrouped.has(node)) return;
    const [first, second] = [tree.back[nextPort(port)], tree.back[previousPort(port)]];
    this.regroup(first);
    this.regroup(second);
    const [own, left, right] = [numbers[node], numbers[nodeOf(first)], numbers[nodeOf(second)]];
    for (let half = 0; half < 2; half++) {
      const [leftKey, rightKey] = [keys.clade[2 * left + half], keys.clade[2 * right + half]];
      keys.clade[2 * own + half] = leftKey ^ rightKey;
      keys.split[2 * own + half] = mix32(leftKey) + mix32(rightKey);
    }
    keys.tips[own] = keys.tips[left] + keys.tips[right];
    keys.child[own] = left;
    this.placed.parent[left] = this.placed.parent[right] = own;
    this.locate(nodeOf(first));
    this.locate(nodeOf(second));
  }

  /** Finds a node's rows in the model, and the probability of its split. */
  private locate(node: number): void {
    const { keys, placed } = this;
    const { splits } = this.model.topologies;
    const own = this.numbers[node];
    const edge = splits.edgeTable.add(keys.edge(own, 0), keys.edge(own, 1));
    const clade = own < keys.tipCount ? own : splits.cladeTable.add(keys.clade[2 * own], keys.clade[2 * own + 1]);
    placed.edges[own] = edge;
    placed.clades[own] = clade;
    placed.logSplits[own] = keys.tips[own] < 3 ? 0 : splits.logProbability(keys, own, edge, clade);
    this.stale.add(node);
  }

  private sizeOf(node: number): number {
    const { tree } = this;
    return tree instanceof LinkedTimeTree ? tree.height[node] : tree.length[this.upPorts[node]];
  }

  private termOf(own: number): number {
    const { kind, placed } = this;
    if (own < kind.firstSized(this.tree.tipCount)) return 0;
    const size = placed.sizes[own];
    const ceiling = kind.ceiling(placed.parent, placed.sizes, own);
    if (!(size > 0 && size < ceiling)) return -Infinity;
    return placed.logSplits[own] + this.model.modelAt(placed, own).logDensity(size, ceiling);
  }

  private setTerm(node: number, term: number): void {
    this.count(this.terms[node], -1);
    this.count(term, 1);
    this.terms[node] = term;
  }

  private count(term: number, sign: number): void {
    if (Number.isFinite(term)) this.total += sign * term;
    else this.impossible += sign;
  }
}
