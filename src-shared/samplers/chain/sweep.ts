/** The moves that a chain can make, and a sweep: each move as often as a schedule says. */
import type { Approximation } from '../learned/approximation';
import { emptyTally, type Chain, type Tally } from './chain';
import { exchange, slideHeights } from './moves/clock';
import { jump, stepJointly } from './moves/learned';
import { regrowClock, regrowUnrooted } from './moves/local-gibbs';
import { scaleTree, stepParameters, stretchWait } from './moves/parameters';
import { regraftClock, regraftUnrooted } from './moves/regraft';
import { drawBranchLengths, interchange, interchangeWithLengths, multiplyBranchLengths } from './moves/unrooted';

export type MoveName =
  | 'Branch multiplier'
  | 'Fitted branch length'
  | 'Node height'
  | 'NNI'
  | 'NNI with fitted length'
  | 'SPR'
  | 'Parsimony-guided SPR'
  | 'Local particle Gibbs'
  | 'Learned jump'
  | 'Wait stretch'
  | 'Tree scale'
  | 'Single parameter'
  | 'Joint parameters';

/** How often each move is made in a sweep. A fraction is a probability of once more. */
export type Schedule = Partial<Record<MoveName, number>>;
export type Tallies = Record<string, Tally>;

type Moves = Partial<Record<MoveName, (times: number) => void>>;

const repeated = (move: () => void) => (times: number) => {
  for (let time = 0; time < times; time++) move();
};

/** One parsimony step is worth several units of log-likelihood, but loosely, so the guidance is kept mild. */
const WARPS = [0.25, 0.6, 1.2];

export function movesOf(chain: Chain, approximation: Approximation | null): Moves {
  const prior = chain.model.treePrior;
  const regraft = (warp: number) =>
    prior.rooted ? regraftClock(chain, prior, warp) : regraftUnrooted(chain, prior, warp);
  const ofTreeKind: Moves = prior.rooted
    ? {
        'Node height': repeated(() => slideHeights(chain, prior)),
        NNI: repeated(() => exchange(chain, prior)),
        'Local particle Gibbs': repeated(() => regrowClock(chain)),
        'Wait stretch': repeated(() => stretchWait(chain)),
      }
    : {
        'Branch multiplier': repeated(() => multiplyBranchLengths(chain, prior)),
        'Fitted branch length': repeated(() => drawBranchLengths(chain, prior)),
        NNI: repeated(() => interchange(chain)),
        'NNI with fitted length': repeated(() => interchangeWithLengths(chain, prior)),
        'Local particle Gibbs': repeated(() => regrowUnrooted(chain, prior)),
      };
  return {
    ...ofTreeKind,
    SPR: repeated(() => regraft(0)),
    'Parsimony-guided SPR': repeated(() => regraft(WARPS[chain.random.integer(WARPS.length)])),
    'Tree scale': repeated(() => scaleTree(chain)),
    'Single parameter': repeated(() => stepParameters(chain)),
    ...(approximation && {
      'Learned jump': (times) => jump(chain, approximation.trees, times),
      'Joint parameters': repeated(() => stepJointly(chain, approximation.normal)),
    }),
  };
}

/** Gives a function that makes one sweep, and adds what each move did to the tallies. */
export function sweeper(
  chain: Chain,
  schedule: Schedule,
  approximation: Approximation | null,
  tallies: Tallies,
): () => void {
  const moves = movesOf(chain, approximation);
  const plan = Object.entries(schedule).map(([name, times]) => {
    const move = moves[name as MoveName];
    if (!move) throw new Error(`The move “${name}” does not apply to this analysis.`);
    return { move, times, tally: (tallies[name] ??= emptyTally()) };
  });
  return () => {
    for (const { move, times, tally } of plan) {
      const count = Math.floor(times + chain.random.uniform());
      if (count === 0) continue;
      const before = chain.likelihood.work;
      chain.tally = tally;
      move(count);
      tally.work += chain.likelihood.work - before;
    }
  };
}

export function addTallies(all: Tallies[]): Tallies {
  const total: Tallies = {};
  for (const [name, tally] of all.flatMap((tallies) => Object.entries(tallies))) {
    const sum = (total[name] ??= emptyTally());
    for (const key of ['tried', 'accepted', 'splits', 'work'] as const) sum[key] += tally[key];
  }
  return total;
}
