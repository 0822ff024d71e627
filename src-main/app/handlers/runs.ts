import type { Handlers } from '../../../src-shared/contracts/ipc/channel';
import type { runChannels } from '../../../src-shared/contracts/ipc/runs';
import type { RunRecord } from '../../../src-shared/contracts/project';
import type { AppContext } from '../context';

/** Such as "Run 3: K2P, pgas". */
function nameOf({ id, settings }: RunRecord): string {
  return `Run ${id}: ${settings?.model}${settings?.method === 'auto' ? '' : `, ${settings?.method}`}`;
}

export const runHandlers = ({ workspace, pool, queue }: AppContext): Handlers<typeof runChannels> => ({
  async 'run.start'({ datasetId, settings }) {
    const { project } = workspace;
    const { selection, name } = project.datasets.get(datasetId);
    const run = await queue.start(project, datasetId, { ...selection, ...settings }, name);
    // Only now are its number and its default model known.
    project.runs.update(run.id, { name: nameOf(run) });
    workspace.changed();
    return run.id;
  },
  'run.pause': ({ runId }) => queue.pause(workspace.project, runId),
  'run.resume': ({ runId }) => void queue.resume(workspace.project, runId),
  'run.cancel': ({ runId }) => queue.cancel(workspace.project, runId),
  'run.stop': ({ runId }) => queue.stop(workspace.project, runId),
  'run.extend': ({ runId, ...limits }) => void queue.extend(workspace.project, runId, limits),
  'run.setBurnIn': ({ runId, burnIn }) => queue.setBurnIn(workspace.project, runId, burnIn),
  'run.estimateEvidence': async ({ runId }) => void (await queue.estimateEvidence(workspace.project, runId)),
  'run.figures': (request) => pool.run('monitor.figures', { ...request, path: workspace.project.path }),
  'run.trace': (request) => pool.run('monitor.trace', { ...request, path: workspace.project.path }),
});
