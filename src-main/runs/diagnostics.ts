/** The text of "Copy diagnostics": versions, machine, the runs' settings and the log; no sequence, taxon or note. */
import { release } from 'node:os';
import type { RunRecord } from '../../src-shared/contracts/project';
import { VERSION } from '../version';
import type { Log } from './log';
import { thisMachine } from './machine';

const LOG_LINES = 200;
const LATEST_RUNS = 10;

export function diagnosticsText(log: Log, runs: RunRecord[]): string {
  const { cores, memoryBytes } = thisMachine();
  const { node, electron } = process.versions;
  return [
    `Coppice ${VERSION}, ${electron ? `Electron ${electron}, ` : ''}Node ${node}`,
    `${process.platform} ${release()} ${process.arch}, ${cores} cores, ${(memoryBytes / 2 ** 30).toFixed(1)} GB`,
    '',
    ...runs.slice(-LATEST_RUNS).map(describeRun),
    '',
    ...log.lastLines(LOG_LINES),
    '',
  ].join('\n');
}

function describeRun({ id, version, state, taxa, status, seconds, settings }: RunRecord): string {
  const anonymous = settings && {
    ...settings,
    outgroup: settings.outgroup.length,
    excludeTaxa: settings.excludeTaxa.length,
    partitions: settings.partitions.map(({ model }) => model ?? null),
  };
  const progress = `iteration ${status?.iteration ?? 0}, ${seconds.toFixed(1)} s`;
  return `Run ${id} (${version}): ${state}, ${taxa.length} taxa, ${progress}, ${JSON.stringify(anonymous ?? 'imported')}`;
}
