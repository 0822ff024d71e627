/** The cost in parsimony of rearranging a chain's tree: a cheap guess at what the likelihood will say. */
import { isPatterns } from '../../likelihood/create';
import { instantiateKernel } from '../../likelihood/kernel-module';
import type { Likelihood } from '../../likelihood/likelihood';
import { maskOf, patternsOf, siteBits, type Pattern } from '../../likelihood/site-bits';
import type { Workspace } from '../base/workspace';
import type { LinkedTree } from './linked-tree';
import { nextPort, nodeOf, previousPort } from './ports';

const MOST_SITES = 8192;

/** Whether two states each occur twice; other patterns cost the same on every tree. */
function isInformative(pattern: Pattern, tipCount: number): boolean {
  let once = 0;
  let twice = 0;
  for (let tip = 0; tip < tipCount; tip++) {
    const mask = maskOf(pattern, tip);
    if (mask & (mask - 1)) continue;
    twice |= once & mask;
    once |= mask;
  }
  return (twice & (twice - 1)) !== 0;
}

export const parsimonyOf = (workspace: Workspace): Parsimony => workspace.keep(makeParsimony);
const makeParsimony = (workspace: Workspace) => new Parsimony(workspace);

export class Parsimony {
  /** Of the last survey. Site 0 is where the subtree is now. Each other is a branch, named by its port on the side towards site 0. */
  count = 0;
  readonly ports: Int32Array;
  readonly costs: Float64Array;
  /** By site: the site before it on the way from site 0. */
  readonly previous: Int32Array;
  /** Of the alignment's sites, how many are counted. */
  readonly siteCount: number;
  /** How many changes in the data each counted one stands for. */
  readonly siteWeight: number;

  private readonly kernel = instantiateKernel('single');
  private readonly likelihood: Likelihood;
  private readonly siteWork: number;
  /** Sets are numbered: one for each node, then one for what reaches each site from the side of site 0. */
  private readonly siteSets: number;
  /** The sets that meet at site 0. */
  private moved = 0;
  private left = 0;
  private right = 0;

  constructor({ analysis: { data }, tipCount, likelihood }: Workspace) {
    const patterns = isPatterns(data) ? patternsOf(data).filter((pattern) => isInformative(pattern, tipCount)) : [];
    const { bits, stateCount, words, siteCount, siteWeight } = siteBits(patterns, tipCount, MOST_SITES);
    this.likelihood = likelihood;
    this.siteSets = 2 * tipCount;
    const address = this.kernel.allocateSets(4 * tipCount, stateCount, words);
    const tipSets = new Int32Array(this.kernel.memory.buffer, address, (tipCount + 1) * stateCount * words);
    tipSets.fill(-1).set(bits);
    this.siteCount = siteCount;
    this.siteWeight = siteWeight;
    this.siteWork = 60 + 0.6 * stateCount * words;
    this.ports = new Int32Array(2 * tipCount);
    this.costs = new Float64Array(2 * tipCount);
    this.previous = new Int32Array(2 * tipCount);
  }

  /** The sites at which two tips share no state. */
  changesBetween(first: number, second: number): number {
    this.likelihood.work += this.siteWork / 2;
    return this.kernel.graftingCost(first, first, second);
  }

  /** Begins a survey for the subtree that hangs from an inner port, and gives its cost where it is. */
  prune(tree: LinkedTree, port: number): number {
    const { back } = tree;
    this.moved = this.setBehind(tree, back[port]);
    this.left = this.setBehind(tree, back[nextPort(port)]);
    this.right = this.setBehind(tree, back[previousPort(port)]);
    this.ports[0] = port;
    return (this.costs[0] = this.kernel.graftingCost(this.left, this.right, this.moved));
  }

  /** Lists the branches onto which it could be grafted, as far as they can be reached without passing a cost. */
  survey(tree: LinkedTree, ceiling = Infinity): void {
    const port = this.ports[0];
    this.count = 1;
    this.spread(tree, tree.back[nextPort(port)], this.right, 0, ceiling);
    this.spread(tree, tree.back[previousPort(port)], this.left, 0, ceiling);
  }

  /** With the subtree grafted at a site: the changes that must lie on the near part of its branch. At site 0 that is the part at `nextPort`. */
  nearChanges(tree: LinkedTree, site: number): number {
    return this.kernel.graftingCost(this.farSet(tree, site), this.moved, this.nearSet(site));
  }

  farChanges(tree: LinkedTree, site: number): number {
    return this.kernel.graftingCost(this.nearSet(site), this.moved, this.farSet(tree, site));
  }

  /** The changes that it takes to pair the subtrees at the first two ports, and at the last two, and join the pairs. */
  quartetCost(tree: LinkedTree, ...ports: number[]): number {
    const { kernel, siteSets: pair } = this;
    const [a, b, c, d] = ports.map((port) => this.setBehind(tree, tree.back[port]));
    kernel.joinSets(pair, c, d);
    this.likelihood.work += 3 * this.siteWork;
    return kernel.graftingCost(a, a, b) + kernel.graftingCost(c, c, d) + kernel.graftingCost(a, b, pair);
  }

  private nearSet(site: number): number {
    return site === 0 ? this.left : this.siteSets + site;
  }

  private farSet(tree: LinkedTree, site: number): number {
    return site === 0 ? this.right : this.setBehind(tree, tree.back[this.ports[site]]);
  }

  private spread(tree: LinkedTree, entry: number, arriving: number, from: number, ceiling: number): void {
    if (!tree.isInner(entry)) return;
    const { kernel } = this;
    this.likelihood.work += 2 * this.siteWork;
    for (let exit = nextPort(entry), other = previousPort(entry), side = 0; side < 2; side++) {
      const site = this.count;
      const leaving = this.siteSets + site;
      kernel.joinSets(leaving, arriving, this.setBehind(tree, tree.back[other]));
      const cost = kernel.graftingCost(leaving, this.setBehind(tree, tree.back[exit]), this.moved);
      if (cost <= ceiling) {
        this.costs[site] = cost;
        this.ports[site] = exit;
        this.previous[site] = from;
        this.count++;
        this.spread(tree, tree.back[exit], leaving, site, ceiling);
      }
      other = exit;
      exit = previousPort(entry);
    }
  }

  /** The set of a port's own side of the tree. */
  private setBehind(tree: LinkedTree, port: number): number {
    const node = nodeOf(port);
    const { facing } = tree.stateSets;
    if (facing[node] !== port) {
      if (tree.isInner(port)) {
        const first = this.setBehind(tree, tree.back[nextPort(port)]);
        this.kernel.joinSets(node, first, this.setBehind(tree, tree.back[previousPort(port)]));
        this.likelihood.work += this.siteWork / 2;
      }
      facing[node] = port;
    }
    return node;
  }
}
