import type { analysisChannels } from '../../../src-shared/contracts/ipc/analysis';
import type { Handlers } from '../../../src-shared/contracts/ipc/channel';
import type { SettingsRequest } from '../../../src-shared/settings/settings';
import { particleAdvice } from '../../runs/tasks';
import type { AppContext } from '../context';

export function analysisHandlers({ workspace, pool, queue }: AppContext): Handlers<typeof analysisChannels> {
  let advising = new AbortController();

  function draftOf({ datasetId, settings }: { datasetId: number; settings: SettingsRequest }) {
    const { path, datasets } = workspace.project;
    return { path, datasetId, request: { ...datasets.get(datasetId).selection, ...settings }, machine: queue.machine };
  }

  async function unlessCancelled<Advice>(advise: (signal: AbortSignal) => Promise<Advice>): Promise<Advice | null> {
    const { signal } = advising;
    try {
      return await advise(signal);
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }

  return {
    'analysis.taxa': ({ datasetId }) => pool.run('drafts.taxa', { path: workspace.project.path, datasetId }),
    'analysis.fileSetUp': ({ datasetId }) => pool.run('datasets.setUp', { path: workspace.project.path, datasetId }),
    'analysis.preview': (draft) => pool.run('drafts.preview', draftOf(draft)),
    'analysis.quickTree': (draft) => pool.run('drafts.quickTree', draftOf(draft)),
    'analysis.rankModels': (draft) =>
      unlessCancelled((signal) => pool.run('drafts.rankModels', { ...draftOf(draft), merge: draft.merge }, { signal })),
    'analysis.adviseParticles': (draft) =>
      unlessCancelled(async (signal) =>
        particleAdvice(pool, await pool.run('analyses.prepare', draftOf(draft), { signal }), signal),
      ),
    'analysis.cancelAdvice'() {
      advising.abort();
      advising = new AbortController();
    },
  };
}
