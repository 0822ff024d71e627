/** How well a stage of warm-up mixed, and so where the next should work: by region, and by partition. */
import { max, range } from 'd3-array';
import { LIMITS } from '../../diagnostics/verdict';
import { exp, log, square } from '../../numerics/elementary';
import { mean } from '../../numerics/moments';
import type { SampleBlock } from '../../results/samples';
import type { Tree } from '../../trees/tree';
import { nodesIn } from '../base/sample-blocks';
import type { TaskKind, Workspace } from '../base/workspace';
import { EVEN_FOCUS, Focus, splitKeys, type BranchChances, type FocusFit } from '../learned/focus';
import { blocksIn } from '../learned/parameter-blocks';
import { batchingsOf, columnError, drawsOf, lagOf, lagOfColumns, splitErrors, type Draw } from './batch-errors';

const MOST_SMOOTHED_TREES = 120;
/** Of each sampled node, in the units of `Likelihood.work`. */
const NODE_WORK = 100;
/** A branch is as difficult as its neighbours, and this share of the next ones. */
const FADING = 0.5;
/** Work in proportion to difficulty would best lower the largest error, and its cube root the mean error. */
const [SHARPNESS, PARTITION_SHARPNESS] = [0.5, 0.7];
/** A split's difficulty is listed if it is this share of the greatest. */
const LEAST_SLOWNESS = 0.003;
/** A split is all but certain from this frequency on. */
const CERTAIN = 0.9;
const [LEAST_CHANCE, LEAST_PARTITION_CHANCE] = [0.02, 0.06];

export interface Mixing {
  /** How many such stages it would take for the worst split to pass, the worst parameter, and the worst other column. */
  splitNeed: number;
  parameterNeed: number;
  treeNeed: number;
  /** As `lagOf` gives them. */
  splitLag: number;
  parameterLag: number;
  focus: FocusFit;
}

/** From a difficulty, as a share of the greatest. */
const chanceOf = (share: number, sharpness: number, least: number) =>
  Math.min(1, Math.max(least, exp(sharpness * log(share))));

/**
 * The effective sample size at which R̂ passes for every parameter. It asks for 100 of each chain on average, and for
 * more by its own noise, which is the greater the fewer the chains.
 */
const wantedEss = (chains: number) => 100 * chains * (1 + 2.4 * Math.sqrt(2 / (2 * chains - 1)));

/** Gives each branch the greatest value among itself and the branches that touch it. */
function spreadToNeighbours({ parent }: Tree, byBranch: Float64Array): Float64Array {
  const byNode = byBranch.slice();
  for (let node = 0; node < parent.length - 1; node++) {
    byNode[parent[node]] = Math.max(byNode[parent[node]], byBranch[node]);
  }
  return byBranch.map((_, node) => Math.max(byNode[node], byNode[parent[node]] ?? 0));
}

/** `difficulty` is by the key of a branch's side below. */
function branchChances(draws: Draw[], difficulty: (side: number) => number): BranchChances {
  const splitKey = splitKeys(draws[0].tree.tipCount);
  const nearby = new Map<number, number[]>();
  for (const { tree, sides } of draws) {
    const near = spreadToNeighbours(tree, Float64Array.from(sides, difficulty));
    const further = spreadToNeighbours(tree, near);
    for (let node = 0; node < sides.length - 1; node++) {
      const values = nearby.get(splitKey(sides[node])) ?? [];
      nearby.set(splitKey(sides[node]), values);
      values.push(Math.max(near[node], FADING * further[node]));
    }
  }
  const splits = [...nearby.values()];
  const greatest = max(
    splits.filter((values) => values.length >= draws.length / 10),
    mean,
  );
  if (!greatest) return EVEN_FOCUS;
  const chances = Float32Array.from(splits, (values) => chanceOf(mean(values) / greatest, SHARPNESS, LEAST_CHANCE));
  const rare = chances.filter((_, split) => splits[split].length === 1);
  const visits = chances.reduce((total, chance, split) => total + chance * splits[split].length, 0);
  const meanChance = visits / (draws.length * (draws[0].sides.length - 1));
  return { keys: Int32Array.from(nearby.keys()), chances, unlisted: rare.length > 0 ? mean(rare) : 1, meanChance };
}

function slowSplits(sides: number[], difficulty: (side: number) => number, tipCount: number): FocusFit['slow'] {
  const greatest = max(sides, difficulty);
  if (!greatest) return null;
  const slow = sides.filter((side) => difficulty(side) > LEAST_SLOWNESS * greatest);
  return {
    keys: Int32Array.from(slow, splitKeys(tipCount)),
    shares: Float32Array.from(slow, (side) => difficulty(side) / greatest),
  };
}

/** `needs` are by estimated value. */
function partitionChances(workspace: Workspace, needs: number[], before: Focus): number[] {
  const { analysis } = workspace;
  const { own } = blocksIn(workspace);
  const difficulties = analysis.partitions.map(() => 0);
  for (const { list, length, partition } of own) {
    const offsets = list.flatMap(({ offset, columns }) => range(offset, offset + columns.length));
    if (length && length !== 'tree') offsets.push(length.share);
    const need = Math.max(...offsets.map((offset) => needs[offset]));
    difficulties[partition] = need * before.chanceOfPartition(partition);
  }
  const greatest = Math.max(...difficulties);
  return greatest > 0
    ? difficulties.map((each) => chanceOf(each / greatest, PARTITION_SHARPNESS, LEAST_PARTITION_CHANCE))
    : [];
}

/** Of the first chain's last two samples, since thinning only grows. */
function sweepsPerSample(blocks: SampleBlock[]): number {
  const iterations = blocks.filter(({ chain }) => chain === blocks[0].chain).flatMap((block) => [...block.iterations]);
  return iterations[iterations.length - 1] - iterations[iterations.length - 2];
}

/** `focus` is the one under which the samples were drawn. */
export const measureMixing: TaskKind<{ blocks: SampleBlock[]; focus: FocusFit }, Mixing> = {
  name: 'measureMixing',
  run(workspace, { blocks, focus }) {
    const { columns } = workspace.analysis;
    const chains = drawsOf(blocks, columns.length);
    workspace.likelihood.work += NODE_WORK * nodesIn(blocks);
    const batchings = batchingsOf(chains);
    const all = chains.flat();
    const errors = splitErrors(batchings, all.length);
    const columnErrors = columns.map((_, column) => columnError(batchings, column));
    const needs = columnErrors.map((error) => wantedEss(chains.length) * error);
    const firstValue = columns.length - workspace.model.parameters.size;
    const before = new Focus(focus, workspace.tipCount);
    const stride = Math.ceil(all.length / MOST_SMOOTHED_TREES);
    const smoothed = all.filter((_, index) => index % stride === 0);
    const difficulty = (side: number) => {
      const { error = 0, independent = 0 } = errors.get(side) ?? {};
      return Math.max(error - independent, independent / 2) * before.chanceAt(side);
    };
    const branches = branchChances(smoothed, difficulty);
    const slow = slowSplits([...errors.keys()], difficulty, workspace.tipCount);
    const certainSides = [...errors].flatMap(([side, { frequency }]) => (frequency >= CERTAIN ? [side] : []));
    const certain = Int32Array.from(certainSides, splitKeys(workspace.tipCount));
    const thinning = sweepsPerSample(blocks);
    return {
      splitNeed: (max(errors.values(), ({ error }) => error) ?? 0) / square(LIMITS.chainSplitError),
      splitLag: thinning * lagOf([...errors.values()]),
      parameterLag: thinning * lagOfColumns(columnErrors.slice(firstValue), all.length),
      parameterNeed: Math.max(0, ...needs.slice(firstValue)),
      treeNeed: Math.max(...needs.slice(0, firstValue)),
      focus: { ...branches, slow, certain, partitions: partitionChances(workspace, needs.slice(firstValue), before) },
    };
  },
};
