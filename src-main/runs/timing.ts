/** Estimates of time: how long finishing a run will take, and how long it has left. */
import type { SampleBlock, SamplerStatus } from '../../src-shared/contracts/samples';

/** What finishing costs on a modest core: a fixed part, and a part for each node of each stored tree. */
export interface FinishingCost {
  seconds: number;
  secondsPerNode: number;
}

export const SUMMARY_COST: FinishingCost = { seconds: 0.15, secondsPerNode: 0.5e-6 };

/** Counts the nodes of a run's stored trees, which halve when the interval doubles. */
export class NodeCount {
  constructor(
    private nodes: number,
    private interval: number,
  ) {}

  add(samples: SampleBlock[], status: SamplerStatus): void {
    this.nodes *= this.interval / status.interval;
    this.interval = status.interval;
    for (const block of samples) this.nodes += block.parents.length;
  }

  finishingSeconds(cost: FinishingCost): number {
    return cost.seconds + this.nodes * cost.secondsPerNode;
  }
}

export interface Limits {
  seconds: number;
  autoStop: boolean;
}

/** To the nearest of the run's ends. `convergesAt` is the time at which the last verdict expects convergence. */
export function secondsLeft(
  limits: Limits,
  status: SamplerStatus,
  seconds: number,
  convergesAt: number | null,
): number | null {
  const end = Math.min(
    limits.seconds,
    status.fraction ? seconds / status.fraction : Infinity,
    limits.autoStop && convergesAt !== null && convergesAt > seconds ? convergesAt : Infinity,
  );
  return Number.isFinite(end) ? Math.max(0, end - seconds) : null;
}
