/** One round of one of `auto`'s chains, in a worker. */
import { Random } from '../../numerics/random';
import type { SampleBlock } from '../../results/samples';
import type { Start } from '../base/recorder';
import { STREAM, type TaskKind, type Workspace } from '../base/workspace';
import { Chain } from '../chain/chain';
import type { ChainState } from '../chain/chain-state';
import { FlipCounter, type Flips } from '../chain/flips';
import { sweeper, type Schedule, type Tallies } from '../chain/sweep';
import type { ProposalFit } from '../forest/learned/fit';
import { Approximation, type Learned } from '../learned/approximation';
import { Focus, type FocusFit } from '../learned/focus';
import { adaptationAt, runRound, type Round } from './rounds';
import { scoutingSchedule } from './schedules';
import { drawStart } from './starts';

/** The powers of the likelihood in one iteration of scouting: hot enough to cross valleys, then quenched. */
const SCOUTING_POWERS = [0.2, 0.2, 0.2, 0.2, 0.2, 0.6, 1, 1, 1, 1, 1];
export const SCOUTING_SWEEPS = SCOUTING_POWERS.length;

/** Where a pruning step would save less work than this, the JavaScript around it takes most of a move's time. */
const LEAST_SAVING = 1500;
/** Fewer tell so little of a site's category that a draw would hold the tree back. */
const FEWEST_TAXA = 20;

export const gainsByDrawnCategories = ({ tipCount, likelihood: { wholeCosts, drawnCosts } }: Workspace) =>
  drawnCosts !== null && tipCount >= FEWEST_TAXA && wholeCosts.peel - drawnCosts.peel > LEAST_SAVING;

interface RoundInput {
  index: number;
  round: Round;
  warmUp: number;
  scouting: boolean;
  chainState: ChainState | null;
  start?: Start | null;
  schedule: Schedule;
  learned: Learned | null;
  proposal?: ProposalFit;
  focus: FocusFit;
}

interface RoundOutput {
  chainState: ChainState;
  blocks: SampleBlock[];
  tallies: Tallies;
  flips: Flips | null;
}

export const advanceAdaptive: TaskKind<RoundInput, RoundOutput> = {
  name: 'advanceAdaptive',
  run(workspace, { index, round, warmUp, scouting, chainState, start, schedule, learned, proposal, focus }) {
    const { analysis } = workspace;
    const chain = new Chain(workspace, new Random(analysis.settings.seed, STREAM.chain, index, round.from));
    const startRandom = new Random(analysis.settings.seed, STREAM.start, index);
    chain.load(chainState?.sample ?? drawStart(workspace, startRandom, start));
    chain.steps = { ...chainState?.steps };
    chain.drawsCategories = gainsByDrawnCategories(workspace);
    chain.focus = new Focus(focus, workspace.tipCount);
    const tallies: Tallies = {};
    const approximation = learned ? new Approximation(workspace, learned) : undefined;
    const counter = learned && round.from < warmUp ? new FlipCounter(chain, learned.uncertain) : undefined;
    const moves = scouting ? scoutingSchedule(analysis) : schedule;
    const sweep = sweeper(chain, moves, { approximation, proposal }, tallies, counter);
    const iterate = (iteration: number) => {
      chain.adaptation = scouting ? 0 : adaptationAt(iteration, warmUp);
      for (const power of scouting ? SCOUTING_POWERS : [1]) {
        chain.power = power;
        sweep(scouting ? undefined : iteration);
      }
    };
    const blocks = runRound(workspace, index, round, () => chain.sample, iterate);
    return { chainState: { sample: chain.sample, steps: chain.steps }, blocks, tallies, flips: counter?.flips ?? null };
  },
};
