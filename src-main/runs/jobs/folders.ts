/** The files that the command line leaves beside a finished run's project. */
import { join } from 'node:path';
import { runFolderFiles } from '../../../src-shared/exports/formats';
import { writeFileAtomically } from '../../store/atomic-file';
import { readProject } from '../../store/project';
import { exportSource } from '../export-source';

/** Writes every `shares`-th file, so that several workers can divide them. */
export function writeShare(input: {
  path: string;
  runId: number;
  folder: string;
  share: number;
  shares: number;
}): void {
  readProject(input.path, (project) => {
    const source = exportSource(project, input.runId);
    const summary = { name: 'summary.json', chunks: [JSON.stringify(source.summary, null, 2), '\n'] };
    [summary, ...runFolderFiles(source)].forEach(({ name, chunks }, index) => {
      if (index % input.shares === input.share) writeFileAtomically(join(input.folder, name), chunks);
    });
  });
}
