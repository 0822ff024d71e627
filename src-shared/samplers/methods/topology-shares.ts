/** How the work on topology is shared among its moves, from the clades that each flipped in a stage of warm-up. */
import { sum } from '../../numerics/special';
import type { Flips } from '../chain/flips';
import { moveOf, type MoveId } from '../chain/move-table';
import type { Tallies } from '../chain/sweep';
import { LEAST_VARIANCE } from '../learned/clade-tally';

/** Every move keeps at least this share, since rare successes may be the ones that matter. */
const LEAST_SHARE = 0.02;

interface UncertainClade {
  /** Of its presence. */
  variance: number;
  slowness: number;
  /** Each move's flips of it per unit of work. */
  rates: number[];
}

export interface TopologyShares {
  /** By move. */
  shares: number[];
  /** From 0, where every clade is certain, to 1. */
  uncertainty: number;
  /** The work at those shares that makes the average clade independent of its past. */
  renewalWork: number;
}

const rateOf = ({ rates }: UncertainClade, shares: number[]) => sum(rates.map((rate, move) => rate * shares[move]));

/**
 * Each move gets a share in proportion to how much it hastens the slow clades. Giving all to the best would trust the
 * counts too far: most flips are soon undone, and those that last are too few to tell which move brings them about.
 */
function sharesOf(clades: UncertainClade[], moves: MoveId[], works: number[]): number[] {
  const urgencies = clades.map((clade) => clade.slowness / rateOf(clade, works));
  const merits = moves.map((id, move) => {
    const gain = sum(clades.map(({ rates }, clade) => rates[move] * urgencies[clade]));
    return (moveOf(id).flipWorth ?? 1) * (gain || 1);
  });
  return merits.map((merit) => LEAST_SHARE + ((1 - LEAST_SHARE * moves.length) * merit) / sum(merits));
}

/** `sweeps` are those of all chains. `slownessOf` takes a clade's key. */
export function shareTopologyWork(
  moves: MoveId[],
  { tallies, flips, sweeps }: { tallies: Tallies; flips: Flips; sweeps: number },
  slownessOf: (key: number) => number,
): TopologyShares {
  const works = moves.map((id) => tallies[id].work);
  // A clade that no move was seen to flip is credited with half a flip, shared by work.
  const unseenRate = 0.5 / sum(works);
  const clades = [...flips.presence].flatMap((count, clade): UncertainClade[] => {
    const variance = (count / sweeps) * (1 - count / sweeps);
    if (variance < LEAST_VARIANCE) return [];
    const rates = moves.map((id, move) => (flips.byMove[id]?.[clade] ?? 0) / works[move] + unseenRate);
    return [{ variance, slowness: slownessOf(flips.clades[clade]), rates }];
  });
  const shares = sharesOf(clades, moves, works);
  const totalVariance = sum(clades.map(({ variance }) => variance));
  // Independent draws would flip a clade 2 · variance times each.
  const renewals = clades.map((clade) => (2 * clade.variance * clade.variance) / rateOf(clade, shares));
  return { shares, uncertainty: Math.min(1, 4 * totalVariance), renewalWork: sum(renewals) / totalVariance || 0 };
}
