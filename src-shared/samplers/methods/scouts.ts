/**
 * The chains all jump by one learned proposal, so they could miss a peak together. Between the stages of learning, scouts
 * therefore set out from starts of their own, and never jump by what the chains have learned. Their samples do not count.
 * They teach the proposal, as do those of `heated-scout.ts`, and a scout that holds a high peak which no chain has seen may take a chain's place.
 */
import { greatest, leastIndex, range } from 'd3-array';
import { mean } from '../../numerics/moments';
import { Random } from '../../numerics/random';
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { STREAM, type TaskKind } from '../base/workspace';
import { Chain } from '../chain/chain';
import type { ChainState } from '../chain/chain-state';
import { moveOf, type MoveId } from '../chain/move-table';
import { sweeper, type Schedule } from '../chain/sweep';
import { Approximation, type Learned } from '../learned/approximation';
import { gainsByDrawnCategories } from './adaptive-round';
import { cladeShares } from './landings';
import { levelOf, logPosteriors } from './laggards';
import { searchByRegrafts } from './regraft-search';
import { adaptationAt, runRound } from './rounds';
import { lighten, openingSchedule } from './schedules';
import { drawStart } from './starts';
import { SCOUT_CHAIN } from './training';

export const SCOUT_LIGHTNESS = 0.4;
/** Sweeps after the search, and samples after those. */
const [SETTLING, SAMPLES] = [12, 24];
/** A scout holds the clades that this share of its samples have. */
const HELD = 0.8;
/** So few samples often put a scout this many of the chains' standard deviations below its peak's level. */
const LEVEL_NOISE = 0.7;

export interface Scouted {
  chainState: ChainState;
  blocks: SampleBlock[];
  /** Whether its new clades did, which makes them likelier to be a peak. */
  outlastedLearnedMoves?: boolean;
}

/** Of what was learned, it keeps only the proposals of parameters. */
function scoutSchedule(analysis: Analysis): Schedule {
  const isOwn = (id: MoveId) => !moveOf(id).needs || moveOf(id).changes === 'parameters';
  const moves = Object.entries(openingSchedule(analysis, true)).filter(([id]) => isOwn(id as MoveId));
  return lighten(Object.fromEntries(moves), SCOUT_LIGHTNESS);
}

export function sampleAsScout(chain: Chain, sweep: (iteration: number) => void): Scouted {
  const round = { from: 0, to: SAMPLES, interval: 1 };
  const blocks = runRound(chain.workspace, SCOUT_CHAIN, round, () => chain.sample, sweep);
  return { chainState: { sample: chain.sample, steps: chain.steps }, blocks };
}

/** `index` counts the run's scouts. `climb` is how many sweeps the chains took to level off. */
export const scout: TaskKind<{ index: number; climb: number; learned: Learned }, Scouted> = {
  name: 'scout',
  run(workspace, { index, climb, learned }) {
    const { analysis } = workspace;
    const random = new Random(analysis.settings.seed, STREAM.scouts, index);
    const chain = new Chain(workspace, random);
    chain.load(drawStart(workspace, random));
    chain.drawsCategories = gainsByDrawnCategories(workspace);
    const approximation = new Approximation(workspace, learned);
    const sweep = sweeper(chain, scoutSchedule(analysis), { approximation }, {});
    for (let iteration = 0; iteration < climb + SETTLING; iteration++) {
      if (iteration === climb && !analysis.rooted) chain.load(searchByRegrafts(chain));
      chain.adaptation = adaptationAt(iteration, Infinity);
      sweep(iteration);
    }
    return sampleAsScout(chain, sweep);
  },
};

/** A scout on a new peak that is as high as the chains'. */
export interface Challenger extends Scouted {
  newClades: number[];
  /** The chain whose place it would take. */
  lowestChain: number;
}

export interface Findings {
  challenger?: Challenger;
  /** The samples to learn from. */
  blocks: SampleBlock[];
  /** The keys of the clades that some of those hold, and that the chains did not sample. */
  newClades: number[];
}

/** `blocks` are the chains' samples of the last stage, and `known` has their clades. */
export function weighScouts(
  scouts: Scouted[],
  chainCount: number,
  blocks: SampleBlock[],
  known: Map<number, number>,
): Findings {
  if (scouts.length === 0) return { blocks: [], newClades: [] };
  const chains = range(chainCount).map((chain) => levelOf(blocks, chain));
  const lowest = Math.max(...chains.map((chain) => chain.lowest));
  const arrived = scouts
    .map((each) => ({
      ...each,
      level: mean(logPosteriors(each.blocks, SCOUT_CHAIN)),
      newClades: [...cladeShares(each.blocks)].flatMap(([key, share]) =>
        share >= HELD && !known.has(key) ? [key] : [],
      ),
    }))
    .filter(({ level }) => level >= lowest);
  const usualLevel = mean(chains.map(({ level }) => level));
  const noise = LEVEL_NOISE * mean(chains.map(({ deviation }) => deviation));
  const onNewPeaks = arrived.filter(
    ({ level, newClades, outlastedLearnedMoves }) =>
      newClades.length > 0 && level >= usualLevel - (outlastedLearnedMoves ? noise : 0),
  );
  const proven = onNewPeaks.filter(({ outlastedLearnedMoves }) => outlastedLearnedMoves);
  const highest = greatest(proven.length > 0 ? proven : onNewPeaks, ({ level }) => level);
  const lowestChain = leastIndex(chains, ({ level }) => level) ?? 0;
  return {
    challenger: highest && { ...highest, lowestChain },
    blocks: arrived.flatMap((each) => each.blocks),
    newClades: arrived.flatMap((each) => each.newClades),
  };
}
