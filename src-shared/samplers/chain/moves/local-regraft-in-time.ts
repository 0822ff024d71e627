/**
 * Local SPR of a time tree, below its root. The branch that the node joins keeps its length in substitutions, and the
 * one that it leaves gets the sum of its parts. Under a relaxed clock the rates make up for the node's new age.
 */
import type { Change } from '../../../models/priors/term';
import { exp, log, square } from '../../../numerics/elementary';
import type { Random } from '../../../numerics/random';
import { betaLogDensity } from '../../../numerics/special';
import { CLOCK_SPREAD } from '../../../trees/dated-tree';
import type { Chain } from '../chain';
import { graftedLogLikelihood, placeShapes, stemStretch } from '../graft';
import { drawNearbySite } from '../graft-site';
import { LinkedDatedTree } from '../linked-dated-tree';
import { LinkedTimeTree, type Branch } from '../linked-time-tree';
import { parsimonyOf } from '../parsimony';
import { nextPort, nodeOf, portOf, sideOf } from '../ports';
import { screen } from '../screen';
import { walkInnerPorts } from '../tour';

/** Parsimony may be too sure of a place on a long branch, so this share of places is drawn evenly. */
const EVEN_SHARE = 0.25;

/** A node, with the subtree at one of its ports, on its way to an age on another branch. */
interface Regraft {
  toSubtree: number;
  source: Branch;
  target: Branch;
  age: number;
}

/** Of the three branches at the grafted node. */
interface Lengths {
  below: number;
  above: number;
  stem: number;
}

/** A place on a branch: the share of its length that lies below, and the age there. */
interface Place {
  share: number;
  age: number;
}

/** Proposes places on one branch. The rates of its two parts differ as the clock expects. */
class Places {
  private readonly bottom: number;
  private readonly top: number;

  /** `shapes` are the beta's for the share below. A strict clock has a spread of 0. */
  constructor(
    { height }: LinkedTimeTree,
    { below, above }: Branch,
    private readonly shapes: [number, number],
    private readonly spread: number,
  ) {
    [this.bottom, this.top] = [height[nodeOf(below)], height[nodeOf(above)]];
  }

  draw(random: Random): Place {
    const share = random.uniform() < EVEN_SHARE ? random.uniform() : random.beta(...this.shapes);
    const odds = (share / (1 - share)) * exp(Math.SQRT2 * this.spread * random.normal());
    return { share, age: this.top - (this.top - this.bottom) / (1 + odds) };
  }

  /** Of the age, and under a relaxed clock of the share's log odds too, up to a constant. */
  logDensity({ share, age }: Place): number {
    const { bottom, top, spread } = this;
    const ofShare = EVEN_SHARE + (1 - EVEN_SHARE) * exp(betaLogDensity(share, ...this.shapes));
    const ofAge = (share * (1 - share) * (top - bottom)) / ((age - bottom) * (top - age));
    const logRates = log((share * (top - age)) / ((1 - share) * (age - bottom)));
    return log(ofShare * ofAge) - (spread > 0 ? square(logRates / spread) / 4 : 0);
  }
}

/** It follows its duration where it has few changes or the clock is strict, and otherwise its changes. */
function stemLength(
  chain: Chain,
  tree: LinkedTimeTree,
  { toSubtree, age }: Regraft,
  site: number,
  spread: number,
): number {
  const sites = parsimonyOf(chain.workspace);
  const changes = (chain.sharpness * sites.siteWeight * (sites.costs[0] + sites.costs[site])) / 2;
  const byDuration = 1 / (1 + changes * square(spread));
  const subtreeAge = tree.heightBeyond(toSubtree);
  const logLonger = log((age - subtreeAge) / (tree.height[nodeOf(toSubtree)] - subtreeAge));
  return tree.length[toSubtree] * exp(byDuration * logLonger + (1 - byDuration) * log(stemStretch(sites, site)));
}

/** By node: the rate that gives its branch the new length. Call before the edit. */
function ratesAfter(tree: LinkedTimeTree, { toSubtree, source, target, age }: Regraft, lengths: Lengths) {
  const { height, length } = tree;
  const [node, subtree] = [nodeOf(toSubtree), tree.neighbour(toSubtree)];
  const [sibling, below] = [nodeOf(source.below), nodeOf(target.below)];
  return new Map([
    [sibling, (length[source.below] + length[portOf(node)]) / (height[nodeOf(source.above)] - height[sibling])],
    [subtree, lengths.stem / (age - height[subtree])],
    [below, lengths.below / (age - height[below])],
    [node, lengths.above / (height[nodeOf(target.above)] - age)],
  ]);
}

function commit(
  chain: Chain,
  tree: LinkedTimeTree,
  regraft: Regraft,
  lengths: Lengths,
  logLikelihood: number,
  logHastings: number,
) {
  const { toSubtree, source, target, age } = regraft;
  const node = nodeOf(toSubtree);
  const after = chain.model.dating?.isRelaxed ? ratesAfter(tree, regraft, lengths) : [];
  const rates = [...after].map(([branch, to]) => ({ branch, from: tree.rate[branch], to }));
  const height = { from: tree.height[node], to: age };
  const take = (side: keyof Change) => {
    for (const rate of rates) tree.rate[rate.branch] = rate[side];
    tree.height[node] = height[side];
  };
  take('to');
  tree.regraft(toSubtree, source, target);
  if (chain.acceptsEdit({ changesTopology: true, height, rates }, logLikelihood, logHastings)) return;
  take('from');
  tree.regraft(toSubtree, target, source);
}

/** How long a branch is where a subtree of this age can join it. */
function timeOn({ height }: LinkedTimeTree, { below, above }: Branch, subtreeAge: number): number {
  const time = height[nodeOf(above)] - Math.max(subtreeAge, height[nodeOf(below)]);
  return time > 0 && time < Infinity ? time : 0;
}

function tryRegraft(chain: Chain, tree: LinkedTimeTree, toSubtree: number, spread: number): void {
  const { height, length } = tree;
  const subtreeAge = tree.heightBeyond(toSubtree);
  const source = tree.branchAround(toSubtree);
  const oldTime = timeOn(tree, source, subtreeAge);
  const room = (port: number) => Math.sqrt(timeOn(tree, tree.branchAt(port), subtreeAge) / oldTime);
  const choice = drawNearbySite(chain, tree, toSubtree, room);
  if (!choice) return;
  const { site } = choice;
  const sites = parsimonyOf(chain.workspace);
  const placesOn = (branch: Branch, at: number, isNearBelow: boolean) => {
    const [near, far] = placeShapes(tree, sites, at);
    return new Places(tree, branch, isNearBelow ? [near, far] : [far, near], spread);
  };
  const target = tree.branchAt(sites.ports[site]);
  const isNearBelow = sites.ports[site] === target.below;
  const places = placesOn(target, site, isNearBelow);
  const place = places.draw(chain.random);
  const { share, age } = place;
  const floor = Math.max(subtreeAge, height[nodeOf(target.below)]);
  if (!(age > floor && age < height[nodeOf(target.above)])) return void chain.refuse();

  const regraft = { toSubtree, source, target, age };
  const [below, above] = [length[target.below] * share, length[target.below] * (1 - share)];
  const stem = stemLength(chain, tree, regraft, site, spread);
  const graft = isNearBelow ? { near: below, far: above, stem } : { near: above, far: below, stem };
  const logLikelihood = graftedLogLikelihood(chain, tree, toSubtree, site, graft);
  const logScreen = screen(chain, chain.power * (logLikelihood - chain.logLikelihood) + choice.logHastings);
  if (logScreen === null) return;

  const oldShare = length[source.below] / (length[source.below] + length[source.above]);
  const oldPlaces = placesOn(source, 0, sideOf(nextPort(toSubtree)) !== 0);
  const logPlaces =
    oldPlaces.logDensity({ share: oldShare, age: height[nodeOf(toSubtree)] }) - places.logDensity(place);
  commit(chain, tree, regraft, { below, above, stem }, logLikelihood, choice.logHastings + logPlaces + logScreen);
}

export function regraftEachInTime(chain: Chain): void {
  const tree = chain.editAs(LinkedTimeTree);
  const spread = tree instanceof LinkedDatedTree && chain.model.dating?.isRelaxed ? tree.hyper[CLOCK_SPREAD] : 0;
  const visits = chain.drawPlaces();
  walkInnerPorts(tree, chain.random, (port) => {
    const canMove = sideOf(port) !== 0 && nodeOf(port) !== tree.root;
    if (canMove && visits(tree.keyBeyond(port))) tryRegraft(chain, tree, port, spread);
  });
}
