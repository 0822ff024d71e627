/** How long finishing a run will take. */
import type { SampleBlock, SamplerStatus } from '../../src-shared/results/samples';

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
