/**
 * Local particle Gibbs: cut out three neighbouring inner nodes, and regrow them by conditional SMC from the five
 * subtrees around them. With two ranks there is next to no path degeneracy. Between the ranks, what is not yet
 * resolved is joined as a polytomy, so each particle is scored with all the data.
 *
 * A region is picked by its middle node and the port of that node which leads out of it. Every way to regrow it has
 * exactly one such port, so picking it is equally likely before and after.
 *
 * Conditional SMC is reversible with respect to its target, so its Hastings ratio is the inverse of that target's
 * ratio. The chain therefore accepts every draw, unless its own target has further terms.
 */
import { branchLength } from '../../../trees/time-tree';
import type { Workspace } from '../../base/workspace';
import { runSmc } from '../../smc/loop';
import type { Chain } from '../chain';
import { fitBranch, lengthGuide } from '../length-guide';
import { LinkedTimeTree } from '../linked-time-tree';
import type { LinkedTree } from '../linked-tree';
import { nextPort, nodeOf, portOf, previousPort } from '../ports';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove, onTimeTrees, repeating } from '../move';
import { randomInnerPort } from '../tour';

const PARTICLES = 6;
/** In a sweep. Each turns the partials towards a random place, which takes the longer the larger the tree. */
const MOST_TRIES = 20;
/** The five subtrees, in their first order. */
const AS_IT_IS = [0, 1, 2, 3, 4];

/** A particle: the order in which it joins the subtrees, the new branches' lengths, and how it scores. */
interface Growth {
  order: number[];
  lengths: number[];
  logLikelihood: number;
  logTarget: number;
}

/** Gives a child of a particle, or of none at rank 0, and the log of its proposal's density. */
type Extend = (parent: Growth | undefined, rank: number, isReference: boolean) => [Growth, number];

/** The particle drawn at the end, or null if it is the reference. */
function regrow(chain: Chain, extend: Extend): Growth | null {
  let particles: Growth[] = [];
  const move = (rank: number, { parents }: { parents: Int32Array }) => {
    const before = particles;
    particles = [];
    return Float64Array.from(parents, (parent, index) => {
      const [child, logProposal] = extend(before[parent], rank, index === 0);
      particles.push(child);
      return child.logTarget - (before[parent]?.logTarget ?? 0) - logProposal;
    });
  };
  const policy = { resampling: 'multinomial', resampleBelow: 1, conditional: true } as const;
  const { weights } = runSmc({ ranks: 2, move }, PARTICLES, policy, chain.random);
  const chosen = chain.random.choose(weights);
  return chosen === 0 ? null : particles[chosen];
}

const temperedGain = (chain: Chain, { logLikelihood }: Growth) =>
  chain.sharpness * (logLikelihood - chain.logLikelihood);

/** The middle port, and the two ports by which the other two nodes join the middle one; null if one is a tip. */
function pickRegion(chain: Chain, tree: LinkedTree): [number, number, number] | null {
  const middle = randomInnerPort(tree, chain.random);
  const [first, second] = [tree.back[nextPort(middle)], tree.back[previousPort(middle)]];
  if (!tree.isInner(first) || !tree.isInner(second)) return null;
  return chain.random.uniform() < 0.5 ? [middle, first, second] : [middle, second, first];
}

/** Moves a random one of those at or after `from` to that place. */
function promote(chain: Chain, order: number[], from: number): void {
  const other = from + chain.random.integer(order.length - from);
  [order[from], order[other]] = [order[other], order[from]];
}

const reserveSpare = ({ likelihood }: Workspace) => likelihood.reserve(6);

/** The subtrees in `order` are two that form a pair, one that joins the middle, and two that form the other pair. */
function regrowUnrooted(chain: Chain): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const guide = lengthGuide(chain);
  const region = pickRegion(chain, tree);
  if (!region) return;
  const { likelihood } = chain;
  const [middle, first, second] = region;
  const ports = [nextPort(first), previousPort(first), middle, nextPort(second), previousPort(second)];
  const buffers = ports.map((port) => tree.arriving(port));
  const present = [tree.length[first], tree.length[second]];
  const rest = tree.totalLength - present[0] - present[1];
  const typical = ports.reduce((total, port) => total + tree.length[port], 0) / 10;
  const spare = chain.workspace.keep(reserveSpare);

  const growth = regrow(chain, (parent, rank, isReference) => {
    const order = [...(parent?.order ?? AS_IT_IS)];
    if (!isReference) for (const place of rank === 0 ? [0, 1] : [2]) promote(chain, order, place);
    const [a, b, c, d, e] = order.map((subtree) => buffers[subtree]);
    const earlier = parent?.lengths[0] ?? 0;
    if (rank === 0) {
      likelihood.peel(spare, d, e, 0);
      likelihood.loadBranch(likelihood.before, a, b, c, spare);
    } else {
      likelihood.peel(spare, a, b, earlier);
      likelihood.loadBranch(likelihood.before, spare, c, d, e);
    }
    const fit = fitBranch(chain, likelihood.before, typical, rest + earlier);
    const length = isReference ? present[rank] : fit.draw(chain.random);
    const logLikelihood = likelihood.branchLogLikelihood(likelihood.before, length);
    const logTarget = chain.sharpness * logLikelihood + guide.logDensity(rest + earlier + length);
    // A length that the fit cannot propose would have infinite weight; any weight that large keeps the reference.
    const logProposal = Math.max(fit.logDensity(length), -700);
    return [{ order, lengths: [...(parent?.lengths ?? []), length], logLikelihood, logTarget }, logProposal];
  });
  if (!growth) return void chain.refuse();

  const subtrees = ports.map((port) => tree.back[port]);
  const stems = ports.map((port) => tree.length[port]);
  const arrange = (order: number[], [firstLength, secondLength]: number[]) => {
    const outer = ports.flatMap((port, place) => [port, subtrees[order[place]], stems[order[place]]]);
    tree.rewire(...outer, first, tree.back[first], firstLength, second, tree.back[second], secondLength);
  };
  const from = tree.totalLength;
  arrange(growth.order, growth.lengths);
  const to = tree.totalLength;
  const logGuideChange = guide.logDensity(to) - guide.logDensity(from);
  const logHastings = -(temperedGain(chain, growth) + logGuideChange);
  const edit = { changesTopology: true, treeLength: { from, to } };
  if (!chain.acceptsEdit(edit, growth.logLikelihood, logHastings)) arrange(AS_IT_IS, present);
}

/**
 * The three nodes keep their heights, and so the waits are unchanged. In `order`, subtrees 0 to 3 lie below the region
 * and 4 stands for its lowest node: the first two join at that node, the next two at the second, and the last at the top.
 */
function regrowClock(chain: Chain): void {
  const tree = chain.editAs(LinkedTimeTree);
  const region = pickRegion(chain, tree);
  if (!region) return;
  const { likelihood } = chain;
  const { back, height, rate } = tree;
  const nodes = region.map(nodeOf).sort((a, b) => height[a] - height[b]);
  const ports = [portOf(nodes[0], 1), portOf(nodes[0], 2), portOf(nodes[1], 1), portOf(nodes[1], 2)];
  const topPorts = [portOf(nodes[2], 1), portOf(nodes[2], 2)];
  if (back[topPorts[0]] === portOf(nodes[1])) topPorts.reverse();
  ports.push(topPorts[0]);
  const lowest = portOf(nodes[0]);
  const roots = [...ports.map((port) => back[port]).filter((root) => root !== lowest), lowest];
  const present = ports.map((port) => roots.indexOf(back[port]));
  const outside = tree.arriving(portOf(nodes[2]));
  const behind = roots.slice(0, 4).map((root) => [tree.firstBehind(root), tree.secondBehind(root)]);
  const spare = chain.workspace.keep(reserveSpare);
  const [low, middle, top] = nodes.map((node) => height[node]);
  const heightOf = (subtree: number) => height[nodeOf(roots[subtree])];
  const rateOf = (subtree: number) => rate[nodeOf(roots[subtree])];

  /** Peels a subtree up to a height; subtree 4 is whatever lies in the first two spare buffers. */
  const raise = (buffer: number, subtree: number, to: number) => {
    const [a, b] = behind[subtree] ?? [spare, spare + 1];
    likelihood.peel(spare + buffer, a, b, branchLength(rateOf(subtree), to, heightOf(subtree)));
  };

  const growth = regrow(chain, (parent, rank, isReference) => {
    let order = present;
    if (!isReference) {
      const waiting = parent?.order.slice(2) ?? AS_IT_IS;
      const isReady = (subtree: number) => heightOf(subtree) < (rank === 0 ? low : middle);
      const ready = waiting.filter(isReady);
      for (const place of [0, 1]) promote(chain, ready, place);
      order = [...(parent?.order.slice(0, 2) ?? []), ...ready, ...waiting.filter((subtree) => !isReady(subtree))];
    }
    // At rank 0 the second node is not yet resolved, and lies at the top.
    const second = rank > 0 ? middle : top;
    const joinHeights = [low, low, second, second, top];
    order.forEach((subtree, place) => raise(place, subtree, joinHeights[place]));
    likelihood.peel(spare + 5, spare + 2, spare + 3, branchLength(rate[nodes[1]], top, second));
    const logLikelihood = likelihood.nodeLogLikelihood(spare + 5, spare + 4, outside);
    return [{ order, lengths: [], logLikelihood, logTarget: chain.sharpness * logLikelihood }, 0];
  });
  if (!growth) return void chain.refuse();

  const arrange = (order: number[]) => {
    tree.rewire(...ports.flatMap((port, place) => [port, roots[order[place]], 0]));
    for (const node of nodes) tree.deriveLengthsAround(node);
  };
  arrange(growth.order);
  const logHastings = -temperedGain(chain, growth);
  if (!chain.acceptsEdit({ changesTopology: true }, growth.logLikelihood, logHastings)) arrange(present);
}

export const localParticleGibbs = defineMove({
  id: 'local-particle-gibbs',
  label: 'Local particle Gibbs',
  changes: 'local topology',
  make: { unrooted: repeating(regrowUnrooted), ...onTimeTrees(repeating(regrowClock)) },
  timesPerSweep: ({ tipCount }) => Math.min(tipCount / 10, MOST_TRIES),
});
