import type { Handlers } from '../../../src-shared/contracts/ipc/channel';
import type { runChannels } from '../../../src-shared/contracts/ipc/runs';
import { runName } from '../../../src-shared/settings/run-name';
import type { AppContext } from '../context';

export const runHandlers = ({ workspace, pool, queue }: AppContext): Handlers<typeof runChannels> => ({
  async 'run.start'({ datasetId, settings }) {
    const { project } = workspace;
    const { selection, name } = project.datasets.get(datasetId);
    const run = await queue.start(project, datasetId, { ...selection, ...settings }, name);
    // Only now are its defaults known. Imports and estimates of the marginal likelihood take no number.
    const earlier = project.runs.list().filter((other) => other.id < run.id && other.settings && !other.evidenceFor);
    // A look at the priors is no analysis to be set against.
    const previous =
      earlier.findLast((other) => other.datasetId === datasetId && !other.settings?.priorOnly)?.settings ?? undefined;
    const names = earlier.map((other) => other.name);
    if (run.settings) project.runs.update(run.id, { name: runName(run.settings, previous, names) });
    workspace.changed();
    return run.id;
  },
  'run.pause': ({ runId }) => queue.pause(workspace.project, runId),
  'run.resume': ({ runId }) => void queue.resume(workspace.project, runId),
  'run.stop': ({ runId }) => queue.stop(workspace.project, runId),
  'run.extend': ({ runId, ...limits }) => void queue.extend(workspace.project, runId, limits),
  'run.setBurnIn': ({ runId, burnIn }) => queue.setBurnIn(workspace.project, runId, burnIn),
  'run.estimateEvidence': async ({ runId }) => void (await queue.estimateEvidence(workspace.project, runId)),
  'run.figures': (request) => pool.run('monitor.figures', { ...request, path: workspace.project.path }),
  'run.priors': (request) => pool.run('monitor.priors', { ...request, path: workspace.project.path }),
  'run.trees': (request) => pool.run('monitor.trees', { ...request, path: workspace.project.path }),
  'run.trace': (request) => pool.run('monitor.trace', { ...request, path: workspace.project.path }),
});
