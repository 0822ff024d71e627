/** What `smc` and `annealed` share: pooling independent replicates, and reporting on them. */
import { exp, log } from '../../numerics/elementary';
import { variance } from '../../numerics/moments';
import { logSumExp } from '../../numerics/special';
import type { Estimate, MoveReport, ReplicateReport, SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import type { MethodStep } from './method';

const standardErrorOfMean = (values: number[]) => Math.sqrt(variance(values) / values.length);

/**
 * Each Ẑ is unbiased, so they are averaged before the log is taken. The delta method's error can never pass 1, however
 * far apart they are, so the spread of the logs is used where that is larger. A lone replicate has only its genealogy
 * to go by (Chan & Lai 2013).
 */
function poolEvidence(replicates: ReplicateReport[]): Estimate | null {
  if (replicates.length === 0) return null;
  const logs = replicates.map((replicate) => replicate.logMarginalLikelihood);
  const estimate = logSumExp(logs) - log(logs.length);
  if (logs.length === 1) return { estimate, standardError: Math.sqrt(1 / replicates[0].lineages) };
  const relative = logs.map((value) => exp(value - estimate));
  return { estimate, standardError: Math.max(standardErrorOfMean(relative), standardErrorOfMean(logs)) };
}

/** The most equally weighted draws that are kept of one replicate. */
export function drawLimit({ taxa, settings }: Pick<Analysis, 'taxa' | 'settings'>): number {
  return Math.max(100, Math.min(10_000, Math.floor(3e6 / (taxa.length * settings.replicates))));
}

export function replicateStep<State>(
  planned: number,
  state: State,
  samples: SampleBlock[],
  report: { phase: string; fraction: number | null; replicates: ReplicateReport[]; draws: number; moves: MoveReport[] },
): MethodStep<State> {
  const { replicates, draws, ...rest } = report;
  const finished = replicates.length >= planned;
  return {
    state,
    samples,
    status: {
      kind: 'replicates',
      ...rest,
      iteration: replicates.length > 0 ? draws : 0,
      warmUp: 0,
      interval: 1,
      replicates,
      logMarginalLikelihood: poolEvidence(replicates),
      doubts: replicates.length === 0 ? ['The run ended before its first replicate was complete.'] : [],
    },
    finished,
    assess: false,
  };
}
