/**
 * A tree that can be edited, with its partial likelihoods. It knows lengths in substitutions only. Each kind of tree
 * has a subclass, which holds the rest of its state.
 *
 * Each node keeps one partial likelihood: that of its side of the tree, at the far end of one of its branches. Asking for partials turns them towards the
 * asker, and an edit forgets just those that include it. A move next to the last one therefore costs about one pruning
 * step, however large the tree.
 */
import type { Likelihood } from '../../likelihood/likelihood';
import type { EditedTree, GroupWatcher } from '../../models/priors/term';
import { floats, integers } from '../../numerics/small-arrays';
import type { Groups } from '../../trees/groups';
import { taxonKeyLow } from '../../trees/hash-table';
import { rootOf, type Tree } from '../../trees/tree';
import type { TreeKind } from '../../trees/tree-kinds';
import { Orientation } from './orientation';
import { nextPort, nodeOf, portOf, previousPort, thirdPort } from './ports';

const UNMATCHED = -1;
const KEPT = 3;
/** Lengths that differ by no more than this share have only been through heights and back. */
const ROUNDING = 1e-10;

export abstract class LinkedTree implements EditedTree {
  readonly tipCount: number;
  /** One more tip, which has no data. A kind of tree may hang from it. */
  readonly top: number;
  /** Inner nodes are numbered from `top + 1`. */
  readonly innerCount: number;
  /** By port: the port at the branch's other end, and the branch's length. */
  readonly back: Int32Array;
  readonly length: Float64Array;
  /** Of the nodes' parsimony sets, which depend on the topology alone. */
  readonly stateSets: Orientation;
  /** The top of all that the last `morph` rearranged, where the likelihood is cheapest to compute. */
  morphedNode = 0;
  /** Told of each branch whose length is set. */
  onResize: ((port: number) => void) | null = null;
  private readonly partials: Orientation;
  /** By node: the key of the tips behind it. */
  private readonly keys: Int32Array;
  private readonly keyed: Orientation;
  private readonly firstBuffer: number;
  private rewiredLists: number[][] = [];
  /** Working space. By node of a plain tree: its port towards its parent, where a child that is here arrives, and one that is not. */
  private readonly upPorts: Int32Array;
  private readonly elderPorts: Int32Array;
  private readonly unmatchedChild: Int32Array;
  /** Working space. By node here: how many children it has been given, or `KEPT`. */
  private readonly childCounts: Int32Array;

  /** The tree hangs from the port `anchor`, which is a tip's. */
  constructor(
    private readonly likelihood: Likelihood,
    private readonly kind: TreeKind,
    readonly anchor: number,
  ) {
    this.top = this.tipCount = likelihood.tipCount;
    this.innerCount = kind.topNode(this.tipCount) - this.tipCount + 1;
    const nodes = 2 * this.tipCount;
    this.back = new Int32Array(4 * nodes);
    this.length = new Float64Array(4 * nodes);
    this.partials = new Orientation(this.back);
    this.stateSets = new Orientation(this.back);
    this.keyed = new Orientation(this.back);
    this.keys = new Int32Array(nodes).map((_, node) => (node < this.tipCount ? taxonKeyLow(node) : 0));
    this.upPorts = new Int32Array(nodes);
    this.elderPorts = new Int32Array(nodes);
    this.unmatchedChild = new Int32Array(nodes);
    this.childCounts = new Int32Array(nodes);
    this.firstBuffer = likelihood.reserve(nodes);
  }

  abstract innerHeights(): Float64Array;

  abstract watch(groups: Groups): GroupWatcher;

  /** A list that gains one port of each new branch, until the tree is loaded or morphed. Its reader empties it. */
  listRewiredPorts(): number[] {
    const ports: number[] = [];
    this.rewiredLists.push(ports);
    return ports;
  }

  isInner(port: number): boolean {
    return nodeOf(port) > this.top;
  }

  innerNode(index: number): number {
    return this.top + 1 + index;
  }

  /** The node at the other end of a port's branch. */
  neighbour(port: number): number {
    return nodeOf(this.back[port]);
  }

  /** The buffer of what arrives at a port along its branch. */
  arriving(port: number): number {
    const source = this.back[port];
    const node = nodeOf(source);
    if (node === this.top) return this.likelihood.nothing;
    if (this.partials.facing[node] !== source) {
      this.likelihood.peel(
        this.firstBuffer + node,
        this.firstBehind(source),
        this.secondBehind(source),
        this.length[source],
      );
      this.partials.facing[node] = source;
    }
    return this.firstBuffer + node;
  }

  /** The two buffers whose product is a port's own side of its branch. */
  firstBehind(port: number): number {
    return this.isInner(port) ? this.arriving(nextPort(port)) : nodeOf(port);
  }

  secondBehind(port: number): number {
    return this.isInner(port) ? this.arriving(previousPort(port)) : this.likelihood.nothing;
  }

  /** A hash of the tips that lie beyond a port. */
  keyBeyond(port: number): number {
    const source = this.back[port];
    const node = nodeOf(source);
    if (this.isInner(source) && this.keyed.facing[node] !== source) {
      this.keys[node] = this.keyBeyond(nextPort(source)) ^ this.keyBeyond(previousPort(source));
      this.keyed.facing[node] = source;
    }
    return this.keys[node];
  }

  /** Of the whole tree, computed at an inner node. */
  logLikelihoodAt(node: number): number {
    const port = portOf(node);
    return this.likelihood.nodeLogLikelihood(this.arriving(port + 1), this.arriving(port + 2), this.arriving(port));
  }

  loadBranch(profile: number, port: number): void {
    const other = this.back[port];
    const [a, b] = [this.firstBehind(port), this.secondBehind(port)];
    this.likelihood.loadBranch(profile, a, b, this.firstBehind(other), this.secondBehind(other));
  }

  setLength(port: number, length: number): void {
    this.onResize?.(port);
    if (length === this.length[port]) return;
    const other = this.back[port];
    this.partials.forget(nodeOf(port));
    this.partials.forget(nodeOf(other));
    this.length[port] = this.length[other] = length;
  }

  /** Joins each pair of ports by a branch of the length that follows it. No port may be left without a partner. */
  rewire(...branches: number[]): void {
    for (let at = 0; at < branches.length; at += 3) {
      for (let end = at; end < at + 2; end++) {
        const port = branches[end];
        if (this.length[port] === branches[at + 2]) this.partials.unplug(port);
        else this.partials.forget(nodeOf(port));
        this.stateSets.unplug(port);
        this.keyed.unplug(port);
      }
    }
    for (let at = 0; at < branches.length; at += 3) {
      this.link(branches[at], branches[at + 1], branches[at + 2]);
      for (const ports of this.rewiredLists) ports.push(branches[at]);
    }
  }

  /** Exchanges the branches at two ports, with their subtrees and lengths. */
  swap(first: number, second: number): void {
    const { back, length } = this;
    this.rewire(first, back[second], length[second], second, back[first], length[first]);
  }

  load(tree: Tree): void {
    const root = rootOf(tree);
    const childCounts = this.childCounts.fill(0);
    const belowRoot: number[] = [];
    for (let node = 0; node < root; node++) {
      if (tree.parent[node] === root) {
        belowRoot.push(node);
        continue;
      }
      const parent = nodeOf(this.upPortOf(tree.parent[node]));
      const side = ++childCounts[parent];
      this.link(this.upPortOf(node), portOf(parent, side), tree.length[node]);
    }
    this.loadRoot(tree, belowRoot[0], belowRoot[1]);
    this.rewiredLists = [];
    this.partials.forgetAll();
    this.stateSets.forgetAll();
    this.keyed.forgetAll();
  }

  /**
   * Takes the shape of a tree like those of `toTree`, keeping the partials of the subtrees that the two have in common,
   * and of what lies above all their differences.
   * Gives, for each of its nodes, the port that leads towards its parent; that array is soon overwritten.
   */
  morph(tree: Tree): Int32Array {
    const topNode = this.kind.topNode(this.tipCount);
    this.matchSubtrees(tree, topNode);
    this.resize(this.anchor, this.anchorLength(tree));
    const { node, exit } = this.matchAncestors(tree, topNode);
    this.placeUnmatched(topNode);
    this.linkUnmatched(tree, topNode);
    this.link(exit, this.upPorts[node], this.length[exit]);
    this.morphedNode = nodeOf(this.upPorts[node]);
    this.rewiredLists = [];
    this.stateSets.forgetAll();
    this.keyed.forgetAll();
    return this.upPorts;
  }

  toTree(): Tree {
    const { tipCount, back } = this;
    const nodes = 2 * tipCount - 1;
    const tree = { tipCount, parent: integers(nodes), length: floats(nodes) };
    let unused = this.kind.topNode(tipCount);
    const visit = (port: number, parent: number) => {
      const node = this.isInner(port) ? unused-- : nodeOf(port);
      tree.parent[node] = parent;
      tree.length[node] = this.length[port];
      if (node < tipCount) return;
      visit(back[nextPort(port)], node);
      visit(back[previousPort(port)], node);
    };
    visit(back[this.anchor], -1);
    tree.parent[rootOf(tree)] = -1;
    return tree;
  }

  /** Completes `load`, given the two children of the plain tree's root. */
  protected abstract loadRoot(tree: Tree, first: number, second: number): void;

  /** Of the branch at the anchor, in a tree like those of `toTree`. */
  protected abstract anchorLength(tree: Tree): number;

  /** The port by which `load` joins a plain tree's node to its parent. */
  protected upPortOf(node: number): number {
    return portOf(node < this.tipCount ? node : node + 1);
  }

  protected link(first: number, second: number, length: number): void {
    this.back[first] = second;
    this.back[second] = first;
    this.length[first] = this.length[second] = length;
  }

  /** From the tips up: a node is already here if both its children are, and they meet. */
  private matchSubtrees(tree: Tree, topNode: number): void {
    const up = this.upPorts.fill(UNMATCHED);
    const elder = this.elderPorts.fill(UNMATCHED);
    this.unmatchedChild.fill(UNMATCHED);
    const childCounts = this.childCounts.fill(0);
    for (let node = this.kind.firstTip; node < topNode; node++) {
      if (node < this.tipCount) up[node] = portOf(node);
      const parent = tree.parent[node];
      if (up[node] === UNMATCHED) {
        this.unmatchedChild[parent] = node;
        continue;
      }
      this.resize(up[node], tree.length[node]);
      const arrival = this.back[up[node]];
      const meetsSibling = elder[parent] !== UNMATCHED && nodeOf(elder[parent]) === nodeOf(arrival);
      if (meetsSibling) {
        up[parent] = thirdPort(elder[parent], arrival);
        childCounts[nodeOf(arrival)] = KEPT;
      } else {
        elder[parent] = arrival;
      }
    }
  }

  /**
   * From the top down: a node is already here if one child is, and hangs from it. Gives the first node that is not, and
   * the port from which that is to hang.
   */
  private matchAncestors(tree: Tree, topNode: number): { node: number; exit: number } {
    const { upPorts, elderPorts, unmatchedChild } = this;
    let [node, exit] = [topNode, this.anchor];
    while (unmatchedChild[node] !== UNMATCHED && elderPorts[node] !== UNMATCHED) {
      const port = this.back[exit];
      if (nodeOf(elderPorts[node]) !== nodeOf(port)) break;
      upPorts[node] = port;
      this.childCounts[nodeOf(port)] = KEPT;
      exit = thirdPort(port, elderPorts[node]);
      node = unmatchedChild[node];
      this.resize(exit, tree.length[node]);
    }
    return { node, exit };
  }

  private resize(port: number, length: number): void {
    if (Math.abs(length - this.length[port]) > ROUNDING * length) this.setLength(port, length);
  }

  /** Gives each new node the place of one that is not kept. */
  private placeUnmatched(topNode: number): void {
    const { upPorts, childCounts } = this;
    let spare = this.innerNode(0);
    for (let node = this.tipCount; node <= topNode; node++) {
      if (upPorts[node] !== UNMATCHED) continue;
      while (childCounts[spare] === KEPT) spare++;
      this.partials.forget(spare);
      upPorts[node] = portOf(spare);
      spare++;
    }
  }

  /** Joins each new node to its children. */
  private linkUnmatched(tree: Tree, topNode: number): void {
    const { upPorts, childCounts } = this;
    for (let node = this.kind.firstTip; node < topNode; node++) {
      const parent = nodeOf(upPorts[tree.parent[node]]);
      if (childCounts[parent] === KEPT) continue;
      const port = upPorts[node];
      const isKept = node < this.tipCount || childCounts[nodeOf(port)] === KEPT;
      const side = ++childCounts[parent];
      this.link(port, portOf(parent, side), isKept ? this.length[port] : tree.length[node]);
    }
  }
}
