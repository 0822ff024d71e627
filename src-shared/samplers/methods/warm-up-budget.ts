/** How much warm-up may take, and whether it has another stage of learning. */
import type { SampleBlock } from '../../results/samples';
import { nodesIn } from '../base/sample-blocks';
import type { Flips } from '../chain/flips';
import type { Mixing } from './mixing';
import { MOST_TRAINING_NODES } from './training';

/** The most that warm-up may take. Work is that of all chains. */
export interface Budget {
  scoutingWork: number;
  landings: number;
  stageWork: number;
  stageIterations: number;
  /** Of the approximation. */
  edges: number;
  /** Whether stages and scouts go on beyond all that, for as long as they are short beside the run that is to come. */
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
/**
 * Only a stage can free a chain that comes upon a new peak. Keeping its samples costs little beside a sweep of this much work,
 * so such a run has another unless it is about to end.
 */
const DEAR_SWEEP = 1e6;
/** Whole dated trees are accepted more and more often until their fit has about this many samples. */
const AMPLE_DATED_SAMPLES = 4000;

/** A scout takes about this many times the work of a chain's climb. */
const CLIMBS_PER_SCOUT = 4;
/** Scouts may take this share of a stage's work. */
const SCOUTS_SHARE = 0.14;
/**
 * Among many peaks, even the highest is easily missed until there have been this many landings, and all that the chains
 * sample meanwhile would be wasted. So scouts may then take this many times a stage's work, within this share of the
 * whole run's.
 */
const [FEW_LANDINGS, EARLY_SCOUTS_FACTOR, EARLY_SCOUTS_SHARE] = [16, 2, 0.06];

const OWN_START_STRIDE = 3;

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
  /** How long the next stage may be, if it would thin them. */
  longestThinning: number;
  /** Whether another stage would watch for held chains, and keep no cluster waiting. */
  mayWatchChains: boolean;
}

type Sequel = 'learning' | 'refining' | 'sampling';

function chainsDisagree(flips: Flips[], sweeps: number): boolean {
  return flips[0].presence.some((_, clade) => {
    const counts = flips.map(({ presence }) => presence[clade]);
    return Math.max(...counts) - Math.min(...counts) > DISAGREEMENT * sweeps;
  });
}

export const wantsScouts = (budget: Budget, { landings }: Search): boolean => landings < budget.landings;

/** Of a scout, by the landings before it. The first have starts of their own, as has one in so many of the rest. */
export const isHeated = (landings: number): boolean => landings >= FEW_LANDINGS && landings % OWN_START_STRIDE !== 0;

/** How many scouts follow a stage of this work. They make the landings that scouting could not afford. */
export function scoutsAfter(
  budget: Budget,
  { landings, climbWork }: Search,
  stage: { work: number; mixing: Pick<Mixing, 'splitNeed'>; chains: number; hasManyPeaks: boolean },
): number {
  const isUrgent = budget.patient && stage.hasManyPeaks;
  const early = isUrgent ? Math.min(EARLY_SCOUTS_FACTOR, EARLY_SCOUTS_SHARE * stage.mixing.splitNeed) : 0;
  const affordable = (share: number) => (share * stage.work) / (CLIMBS_PER_SCOUT * climbWork);
  const count = Math.max(affordable(SCOUTS_SHARE), Math.min(affordable(early), FEW_LANDINGS - landings));
  // Any other number would leave more workers waiting.
  const batch = Math.ceil(stage.chains / 2);
  return batch * Math.floor(Math.min(count, budget.landings - landings) / batch);
}

/** What follows a stage. One that only refines the fits is beyond the budget, and the run may be judged during it. */
export function sequelOf(budget: Budget, stage: EndedStage): Sequel {
  const { length, flips, mixing, work, blocks, redrawsDatedTrees, longestThinning, mayWatchChains } = stage;
  const willThin = STAGE_GROWTH * nodesIn(blocks) > MOST_TRAINING_NODES;
  const next = STAGE_GROWTH * length;
  if (willThin && next > longestThinning) return 'sampling';
  const patience = chainsDisagree(flips, length) ? PATIENCE : 1;
  const isAffordable = next * flips.length * work <= patience * budget.stageWork;
  if (isAffordable && !willThin && next <= patience * budget.stageIterations) return 'learning';
  const isLongRun = Math.max(mixing.splitNeed, mixing.parameterNeed) > LONG_RUN;
  const wantsWatching = mayWatchChains && work >= DEAR_SWEEP && mixing.splitNeed > 1;
  const wantsSamples = redrawsDatedTrees && length * flips.length < AMPLE_DATED_SAMPLES;
  return budget.patient && (isLongRun || wantsWatching || wantsSamples) ? 'refining' : 'sampling';
}
