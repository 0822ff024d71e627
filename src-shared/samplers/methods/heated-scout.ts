/**
 * Starts by parsimony all share its bias, and may never land on a peak that the likelihood favours. A heated scout begins
 * at a chain's state instead, and is heated until parsimony no longer guides it. Once quenched, it has mostly fallen
 * into lesser peaks all over the tree. The learned moves mend those, and any new clades that outlast them are worth a look.
 */
import { Random } from '../../numerics/random';
import { cladeKeys } from '../../trees/clade-keys';
import { STREAM, type TaskKind } from '../base/workspace';
import { Chain } from '../chain/chain';
import type { ChainState } from '../chain/chain-state';
import { sweeper } from '../chain/sweep';
import { Approximation, type Learned } from '../learned/approximation';
import { gainsByDrawnCategories } from './adaptive-round';
import { searchByRegrafts } from './regraft-search';
import { lighten, openingSchedule, scoutingSchedule } from './schedules';
import { sampleAsScout, SCOUT_LIGHTNESS, type Scouted } from './scouts';

/** Of the likelihood, sweep by sweep. */
const POWERS = [0.05, 0.05, 0.05, 0.1, 0.2, 0.3, 0.6, 1];
/** Each takes about half the work of another scout. */
const TRIES = 3;
/** A try is given up after any leg of so many sweeps that keeps fewer new clades. */
const [LEG, FEWEST_NEW_CLADES] = [4, 2];
/** Before the search by regrafts, and again after it. */
const LEGS = 4;

interface HeatedScouting {
  /** Counts the run's scouts. */
  index: number;
  chainState: ChainState;
  learned: Learned;
  /** The keys of the clades that the chains have sampled. */
  known: Int32Array;
}

/** Whether the chain keeps some clades that are not known, through every leg. */
function keepsNewClades(chain: Chain, sweep: () => void, known: Set<number>): boolean {
  const newClades = () => {
    const { tree } = chain.sample;
    return new Set(cladeKeys(tree).filter((key, node) => node >= tree.tipCount && !known.has(key)));
  };
  for (let leg = 0; leg < LEGS; leg++) {
    const before = newClades();
    if (before.size < FEWEST_NEW_CLADES) return false;
    for (let step = 0; step < LEG; step++) sweep();
    if ([...newClades()].filter((key) => before.has(key)).length < FEWEST_NEW_CLADES) return false;
  }
  return true;
}

/** Of an unrooted tree. Null if every try fell back to what the chains know. */
export const heatedScout: TaskKind<HeatedScouting, Scouted | null> = {
  name: 'heatedScout',
  run(workspace, { index, chainState, learned, known }) {
    const { analysis } = workspace;
    const chain = new Chain(workspace, new Random(analysis.settings.seed, STREAM.scouts, index));
    chain.steps = { ...chainState.steps };
    chain.drawsCategories = gainsByDrawnCategories(workspace);
    const schedule = lighten(openingSchedule(analysis, true), SCOUT_LIGHTNESS);
    // The run may have given up the fit that it needs.
    delete schedule['learned-jump'];
    const sweep = sweeper(chain, schedule, { approximation: new Approximation(workspace, learned) }, {});
    const heatedSweep = sweeper(chain, scoutingSchedule(analysis), {}, {});
    const knownClades = new Set(known);
    for (let attempt = 0; attempt < TRIES; attempt++) {
      chain.load(chainState.sample);
      for (const power of POWERS) {
        chain.power = power;
        heatedSweep();
      }
      if (!keepsNewClades(chain, sweep, knownClades)) continue;
      chain.load(searchByRegrafts(chain));
      if (keepsNewClades(chain, sweep, knownClades))
        return { ...sampleAsScout(chain, sweep), outlastedLearnedMoves: true };
    }
    return null;
  },
};
