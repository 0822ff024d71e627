/** An analysis in a few words. */
import type { AnalysisPreview } from '../../src-shared/contracts/ipc/analysis';
import { isDatedRun } from '../../src-shared/settings/dating';

const MOST_MODELS = 3;

export function summaryLine({ partitions, rooted, settings }: AnalysisPreview): string {
  const models = [...new Set(partitions.map(({ model }) => model))];
  const named = models.length > MOST_MODELS ? `${models.length} models` : models.join(', ');
  const kind = isDatedRun(settings) ? 'dated' : rooted ? 'clock' : 'unrooted';
  return `${named}${models.length > 1 ? ';' : ','} ${kind} tree`;
}

/** For where nothing else tells of the partitions. Several models do so by themselves. */
export function lineWithPartitions(preview: AnalysisPreview): string {
  const { partitions } = preview;
  const isUnsaid = partitions.length > 1 && partitions.every(({ model }) => model === partitions[0].model);
  return `${isUnsaid ? `${partitions.length} partitions, ` : ''}${summaryLine(preview)}`;
}
