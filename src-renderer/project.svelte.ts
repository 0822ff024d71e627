/** The project on show, as the main process last described it. */
import type { OpenProject } from '../src-shared/contracts/ipc/projects';
import type { DatasetRecord, RunRecord } from '../src-shared/contracts/project';

class ProjectView {
  current: OpenProject | null = $state.raw(null);
  readonly datasets: DatasetRecord[] = $derived(this.current?.datasets ?? []);
  /** Without the helper runs that estimate another's marginal likelihood. */
  readonly runs: RunRecord[] = $derived(this.current?.runs.filter((run) => run.evidenceFor === null) ?? []);

  dataset(id: number | null): DatasetRecord | undefined {
    return this.datasets.find((dataset) => dataset.id === id);
  }

  run(id: number | null): RunRecord | undefined {
    return this.current?.runs.find((run) => run.id === id);
  }
}

export const project = new ProjectView();
