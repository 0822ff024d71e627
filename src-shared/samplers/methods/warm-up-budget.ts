/** How much warm-up may take, and whether it has another stage of learning. */
import { sum } from '../../numerics/special';
import type { SampleBlock } from '../../results/samples';
import type { Flips } from '../chain/flips';
import type { Mixing } from './mixing';

/** The most that warm-up may take. Work is that of all chains. */
export interface Budget {
  scoutingWork: number;
  landings: number;
  stageWork: number;
  stageIterations: number;
  /** Of the approximation. */
  edges: number;
  /** Whether stages go on beyond all that, for as long as they are short beside the run that is to come. */
  patient: boolean;
  /** Whether whole trees are to be drawn from the approximation, even if no chain would accept them. */
  drawsWholeTrees?: boolean;
  /** Whether the particle step is tried among the moves. */
  particleStep: boolean;
}

/** The sweeps in the first stage of learning, and the factor by which each later one is longer. */
export const [FIRST_STAGE, STAGE_GROWTH] = [16, 3];
/** While chains differ by more than this on some clade, warm-up may take this many times its budget. */
const [DISAGREEMENT, PATIENCE] = [0.6, 10];
/** A run that needs this many times the last stage would gain by the fits of one more. */
const LONG_RUN = 6;
/** Whole dated trees are accepted more and more often until their fit has about this many samples. */
const AMPLE_DATED_SAMPLES = 4000;
/** A fit takes at most this many nodes, so that it and its result stay small. */
const MOST_TRAINING_NODES = 1.5e6;

/** Scouts' climbs may take this share of a stage's work. Their starts and samples take some three times as much again. */
const SCOUTS_SHARE = 0.035;

/** How far the search for peaks has come. */
export interface Search {
  landings: number;
  /** One chain's, in sweeps and in work. */
  climb: number;
  climbWork: number;
}

/** A stage of learning that has ended. */
export interface EndedStage {
  length: number;
  /** By chain. */
  flips: Flips[];
  mixing: Mixing;
  /** Of one sweep of one chain, under the next schedule. */
  work: number;
  /** Whether whole dated trees were accepted. */
  redrawsDatedTrees: boolean;
  /** All the samples that the next fit would have besides its own. */
  blocks: SampleBlock[];
}

type Sequel = 'learning' | 'refining' | 'sampling';

function chainsDisagree(flips: Flips[], sweeps: number): boolean {
  return flips[0].presence.some((_, clade) => {
    const counts = flips.map(({ presence }) => presence[clade]);
    return Math.max(...counts) - Math.min(...counts) > DISAGREEMENT * sweeps;
  });
}

/** How many scouts follow a stage of this work. They make the landings that scouting could not afford. */
export function scoutsAfter(
  budget: Budget,
  { landings, climbWork }: Search,
  stageWork: number,
  chains: number,
): number {
  const count = Math.min(budget.landings - landings, Math.floor((SCOUTS_SHARE * stageWork) / climbWork));
  // Fewer would leave most workers waiting.
  return 2 * count >= chains ? count : 0;
}

/** What follows a stage. One that only refines the fits is beyond the budget, and the run may be judged during it. */
export function sequelOf(budget: Budget, stage: EndedStage): Sequel {
  const { length, flips, mixing, work, blocks, redrawsDatedTrees } = stage;
  const nodes = sum(blocks.map((block) => block.parents.length));
  if (STAGE_GROWTH * nodes > MOST_TRAINING_NODES) return 'sampling';
  const next = STAGE_GROWTH * length;
  const patience = chainsDisagree(flips, length) ? PATIENCE : 1;
  const isAffordable = next * flips.length * work <= patience * budget.stageWork;
  if (isAffordable && next <= patience * budget.stageIterations) return 'learning';
  const isLongRun = Math.max(mixing.splitNeed, mixing.parameterNeed) > LONG_RUN;
  const wantsSamples = redrawsDatedTrees && length * flips.length < AMPLE_DATED_SAMPLES;
  return budget.patient && (isLongRun || wantsSamples) ? 'refining' : 'sampling';
}
