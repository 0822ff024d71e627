/** What an entry of the table of moves says. */
import type { Dating } from '../../models/dating/dating';
import type { TreeKindName } from '../../trees/tree-kinds';
import type { ProposalFit } from '../forest/learned/fit';
import type { Approximation } from '../learned/approximation';
import type { Chain, StateKind } from './chain';

/** What warm-up has fitted, for moves to propose from. */
export interface Fits {
  approximation: Approximation;
  proposal: ProposalFit;
}

/** What decides how often a move is made, before anything is known of its success. */
export interface Circumstances {
  kind: TreeKindName;
  /** Null unless the trees are dated. */
  dating: Dating | null;
  tipCount: number;
  /** How many values the shared block of parameters has, and the largest block of a partition. */
  sharedValues: number;
  ownValues: number;
  boundsWaits: boolean;
  /** Whether there is an approximation yet. */
  learned: boolean;
}

/** Gives a function that makes the move so many times. */
export type Maker = (chain: Chain, fits: Fits) => (times: number) => void;

export interface Move<Id extends string = string> {
  /** Its key in schedules and tallies. */
  id: Id;
  /** Its name in reports. */
  label: string;
  /** Warm-up shares work among the moves that change part of the topology, or the whole, by what they achieve. */
  changes: 'sizes' | 'parameters' | 'tip labels' | 'local topology' | 'whole topology';
  /** How much more its flips of a clade count than an interchange's, most of which are soon undone. By default 1. */
  flipWorth?: number;
  /** The one fit that it may read. */
  needs?: keyof Fits;
  /** True if it is wrong at any other power than 1. */
  posteriorOnly?: boolean;
  /** True if it changes every length at once, which drawn rate categories would hold back. Moves of parameters always do. */
  sumsCategories?: boolean;
  /** True if it skips places by the chain's focus. It is then made more often, to do as much. */
  focused?: boolean;
  /** True if it changes one branch's rate against another's. */
  needsRelaxedClock?: boolean;
  /** For each kind of tree to which it applies. One that assumes level tips or a rate of 1 has nothing for `dated`. */
  make: Partial<Record<StateKind, Maker>>;
  /** In a sweep of `auto`, where it applies. Without this, or at 0, it is made only where a schedule names it. */
  timesPerSweep?(circumstances: Circumstances): number;
}

/** Keeps the id's own type, so that schedules are checked. */
export const defineMove = <Id extends string>(move: Move<Id>): Move<Id> => move;

/** Dated trees are left out, since a move must say that it suits them. */
export const onEveryKind = (maker: Maker): Record<TreeKindName, Maker> => ({ unrooted: maker, time: maker });

/** For moves that keep to any tips' ages and branches' rates. */
export const onTimeTrees = (maker: Maker): Move['make'] => ({ time: maker, dated: maker });
export const onAllTrees = (maker: Maker): Move['make'] => ({ unrooted: maker, ...onTimeTrees(maker) });

/** Undefined where the move does not apply. */
export function makerOf(move: Move, { kind, dating }: Pick<Circumstances, 'kind' | 'dating'>): Maker | undefined {
  return move.needsRelaxedClock && !dating?.isRelaxed ? undefined : move.make[dating ? 'dated' : kind];
}

/** For a move that has nothing to keep from one time to the next. */
export function repeating(once: (chain: Chain, fits: Fits) => void): Maker {
  return (chain, fits) => (times) => {
    for (let time = 0; time < times; time++) once(chain, fits);
  };
}

export const changesTopology = ({ changes }: Move): boolean =>
  changes === 'local topology' || changes === 'whole topology';
