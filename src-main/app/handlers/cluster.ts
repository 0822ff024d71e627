import { app } from 'electron';
import { basename, join } from 'node:path';
import type { Handlers } from '../../../src-shared/contracts/ipc/channel';
import type { clusterChannels } from '../../../src-shared/contracts/ipc/cluster';
import type { AppContext } from '../context';

export const clusterHandlers = ({ workspace, pool, queue, files }: AppContext): Handlers<typeof clusterChannels> => ({
  async 'cluster.save'({ datasetId, settings, ...asked }) {
    const { path, datasets } = workspace.project;
    const { name, selection } = datasets.get(datasetId);
    const folder = await files.askToSave({ title: 'Save a new folder for the cluster', name: `${name}-cluster` });
    if (folder === null) return null;
    const order = { folder, request: { ...selection, ...settings }, program: join(app.getAppPath(), 'out', 'cli') };
    return { folder: basename(folder), tasks: await pool.run('cluster.save', { path, datasetId, ...order, ...asked }) };
  },
  async 'cluster.merge'() {
    const folder = await files.askForFolder('Choose the folder that ran on the cluster');
    if (folder === null) return null;
    workspace.open(await pool.run('cluster.merge', { folder }));
    const run = workspace.project.runs.list().at(0);
    return run ? queue.resume(workspace.project, run.id).id : null;
  },
});
