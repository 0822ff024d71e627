/** The likelihood of discrete characters: all that does not depend on the kernel which computes it. */
import type { PatternData } from '../data/partition-data';
import type { Process } from '../models/substitution/process';
import { costsByPartition } from './costs';
import { KernelProcess } from './kernel-process';
import { Likelihood } from './likelihood';
import { CALL_COSTS, distanceFromCache, segmentCosts } from './segment-costs';
import type { Segment } from './segments';

/** The segments of one part of the data, by their indices. */
interface Group {
  partition: number;
  process: KernelProcess;
  segments: number[];
}

export const NO_MEMORY = 'There is not enough memory for the partial likelihoods. Use fewer sites or rate categories.';

export abstract class SequenceLikelihood extends Likelihood {
  private readonly groups: Group[] = [];
  private readonly segmentsByPartition: number[][];
  private readonly allSegments: number[];

  constructor(segments: Segment[], partitionCount: number, tipCount: number) {
    const distance = distanceFromCache(segments, tipCount);
    const costsOf = (segment: Segment) => segmentCosts(segment, tipCount, distance);
    super(tipCount, costsByPartition(segments, partitionCount, costsOf), CALL_COSTS);
    this.allSegments = segments.map((_, index) => index);
    this.segmentsByPartition = Array.from({ length: partitionCount }, () => []);
    let lastPart: PatternData | null = null;
    segments.forEach(({ part, partition, spec, conditionedSites }, index) => {
      if (part !== lastPart && conditionedSites === 0) {
        this.groups.push({ partition, process: new KernelProcess(part.stateCount, spec.categories), segments: [] });
      }
      lastPart = part;
      this.groups[this.groups.length - 1].segments.push(index);
      this.segmentsByPartition[partition].push(index);
    });
  }

  override setProcesses(processes: (Process | null)[]): void {
    for (const { partition, process, segments } of this.groups) {
      const given = processes[partition];
      if (!given || !process.update(given)) continue;
      for (const segment of segments) this.adoptProcess(segment, process);
    }
  }

  protected override select(partitions: readonly number[] | null): void {
    this.selectSegments(partitions?.flatMap((partition) => this.segmentsByPartition[partition]) ?? this.allSegments);
  }

  protected abstract adoptProcess(segment: number, process: KernelProcess): void;
  protected abstract selectSegments(segments: number[]): void;
}
