/** Orders in which moves visit a tree. Each step goes to a neighbouring branch, whose partials are nearly ready. */
import type { Random } from '../../numerics/random';
import type { LinkedTree } from './linked-tree';
import { nextPort, nodeOf, portOf, previousPort } from './ports';

/** Counts three ports to each inner node. */
export const innerPort = (tree: LinkedTree, index: number): number =>
  portOf(tree.innerNode(Math.floor(index / 3)), index % 3);

/** Visits each branch once, by its port away from the start. For moves that keep the topology. */
export function eachBranch(tree: LinkedTree, visit: (port: number) => void): void {
  const pending = [tree.back[tree.anchor]];
  for (let port = pending.pop(); port !== undefined; port = pending.pop()) {
    visit(port);
    if (tree.isInner(port)) pending.push(tree.back[nextPort(port)], tree.back[previousPort(port)]);
  }
}

/**
 * Walks round the tree, passing each branch about twice, for moves that may change the topology on the way.
 * An order fixed from the first topology would bias them. Here the place and each node's sense of turning are drawn
 * uniformly, a step permutes the places, and the number of steps is fixed, so the posterior stays invariant.
 */
export function walkInnerPorts(tree: LinkedTree, random: Random, visit: (port: number) => void): void {
  const tips = tree.innerCount + 2;
  const clockwise = Array.from({ length: tree.innerCount }, () => random.uniform() < 0.5);
  const places = tips + 3 * tree.innerCount;
  const start = random.integer(places);
  let port = start < tips ? portOf(start) : innerPort(tree, start - tips);
  for (let step = 0; step < places; step++) {
    if (tree.isInner(port)) visit(port);
    port = tree.back[port];
    if (tree.isInner(port)) port = clockwise[nodeOf(port) - tree.innerNode(0)] ? nextPort(port) : previousPort(port);
  }
}

export function walkInnerBranches(tree: LinkedTree, random: Random, visit: (port: number) => void): void {
  walkInnerPorts(tree, random, (port) => {
    if (tree.isInner(tree.back[port])) visit(port);
  });
}

export function randomInnerPort(tree: LinkedTree, random: Random): number {
  return portOf(tree.innerNode(random.integer(tree.innerCount)), random.integer(3));
}

/** One of a node's two other ports. */
export function randomSide(port: number, random: Random): number {
  return random.uniform() < 0.5 ? nextPort(port) : previousPort(port);
}
