/** Work on a project file that would block its owner. */
import { copyProject, writeProject } from '../../store/project';

/** Drops a run's samples that are off its interval, and brings what has been committed onto the disk. */
export function tidy({ path, runId }: { path: string; runId: number }): void {
  writeProject(path, (project) => project.samples.thin(runId));
}

export function removeRun({ path, runId }: { path: string; runId: number }): void {
  writeProject(path, (project) => project.runs.remove(runId));
}

/** Take its runs out of the queue first. */
export function removeDataset({ path, datasetId }: { path: string; datasetId: number }): void {
  writeProject(path, (project) => project.datasets.remove(datasetId));
}

export function duplicate({ path, destination, name }: { path: string; destination: string; name?: string }): void {
  copyProject(path, destination, name);
}
