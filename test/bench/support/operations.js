/** The processor time of a likelihood's operations, as samplers use them: on a tour of a tree, with fresh lengths. */
import { nextPort } from '../../../src-shared/samplers/chain/ports';
import { LinkedUnrootedTree } from '../../../src-shared/samplers/chain/linked-unrooted-tree';
import { eachBranch } from '../../../src-shared/samplers/chain/tour';

export function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * The fastest of the calls that fit in this much processor time. The clock overstates a call that was interrupted, and
 * processor time one beside which V8 was compiling, so each call counts by the lesser.
 */
function leastSeconds(work, budget) {
  let least = Infinity;
  for (const first = processorSeconds(); processorSeconds() - first < budget;) {
    const [used, start] = [processorSeconds(), performance.now()];
    work();
    least = Math.min(least, (performance.now() - start) / 1000, processorSeconds() - used + 1e-6);
  }
  return least;
}

/** As if all its clades were new, which they seem to be once the tips have other keys. What has been counted stays. */
export function pruneAfresh({ likelihood, pruner }, tree) {
  const { work, slots, tipCount } = likelihood;
  for (let tip = 0; tip < tipCount; tip++) slots.contents[tip].high = (Math.random() * 2 ** 32) | 0;
  likelihood.resetCounts();
  likelihood.work = work;
  return pruner.logLikelihood(tree);
}

/** For each operation, the nanoseconds that it takes and those that it counts as work. */
function timeOnce({ likelihood, pruner }, linked, tree, budget) {
  const { before, after, nothing, costs } = likelihood;
  const lengths = [...tree.length.subarray(0, -1)];
  const tips = lengths.slice(0, tree.tipCount);
  const time = (round) => {
    round();
    const start = likelihood.work;
    round();
    return { counted: likelihood.work - start, measured: 1e9 * leastSeconds(round, budget) };
  };
  const perCall = ({ measured, counted }, cost) => ({ measured: (measured * cost) / counted, counted: cost });
  const timeEach = (list, operate, cost) =>
    perCall(
      time(() => list.forEach(operate)),
      cost,
    );

  // What a tour reads is as much in the cache as it would be in a sampler.
  const tour = (operate) => () =>
    eachBranch(linked, (port) => {
      const other = linked.back[port];
      const near = [linked.firstBehind(port), linked.secondBehind(port)];
      operate(...near, linked.firstBehind(other), linked.secondBehind(other));
      linked.setLength(port, linked.length[port]);
    });
  const peeling = time(tour(() => {}));
  const timeOnTour = (operate, cost) => {
    const { measured, counted } = time(tour(operate));
    return perCall({ measured: measured - peeling.measured, counted: counted - peeling.counted }, cost);
  };
  const times = {
    peel: perCall(peeling, costs.peel),
    peelOne: timeEach(tips, (length, tip) => likelihood.peel(after, tip, nothing, length), costs.peelOne),
    node: timeOnTour((a, _, c, d) => likelihood.nodeLogLikelihood(a, c, d), costs.node),
    loadBranch: timeOnTour((a, b, c, d) => likelihood.loadBranch(before, a, b, c, d), costs.loadBranch),
  };
  linked.loadBranch(before, nextPort(linked.back[linked.anchor]));
  return {
    ...times,
    branch: timeEach(lengths, (length) => likelihood.branchLogLikelihood(before, length), costs.branch),
    differentiate: timeEach(lengths, (length) => likelihood.differentiateBranch(before, length), costs.differentiate),
    sameTree: time(() => pruner.logLikelihood(tree)),
    newTree: time(() => pruneAfresh({ likelihood, pruner }, tree)),
  };
}

/** Gives the times of each repeat. */
export function timeOperations(workspace, tree, repeats, budget) {
  const linked = new LinkedUnrootedTree(workspace.likelihood);
  linked.load(tree);
  return Array.from({ length: repeats }, () => timeOnce(workspace, linked, tree, budget));
}
