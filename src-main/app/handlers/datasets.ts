import type { FileGrant, Handlers } from '../../../src-shared/contracts/ipc/channel';
import type { datasetChannels } from '../../../src-shared/contracts/ipc/datasets';
import type { Selection } from '../../../src-shared/contracts/project';
import { DATASET_FORMATS } from '../../../src-shared/data/write';
import { InputError } from '../../../src-shared/errors';
import type { JobOptions } from '../../runs/pool';
import type { AppContext } from '../context';

export function datasetHandlers({ workspace, pool, files, emit }: AppContext): Handlers<typeof datasetChannels> {
  let cancellation = new AbortController();
  const watched = (): JobOptions => ({
    signal: cancellation.signal,
    onProgress: (progress) => emit('dataset.progress', progress),
  });
  const pathsOf = (grants: FileGrant[]) => grants.map((grant) => files.pathOf(grant));
  const stored = (datasetId: number) => ({ path: workspace.project.path, datasetId });
  const record = (datasetId: number) => workspace.project.datasets.get(datasetId);

  async function announcing<Result>(work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } finally {
      workspace.changed();
    }
  }

  /** Keeps to the project that was asked about, and to the selection as it is once `changes` are known. */
  async function select(datasetId: number, changes: Partial<Selection> | Promise<Partial<Selection>>): Promise<void> {
    const { datasets } = workspace.project;
    const known = await changes;
    datasets.update(datasetId, { selection: { ...datasets.get(datasetId).selection, ...known } });
    workspace.changed();
  }

  return {
    'dataset.preview': (request) =>
      pool.run('imports.preview', { ...request, files: pathsOf(request.files) }, watched()),
    'dataset.import': ({ files: grants, dataType }) =>
      announcing(
        pool.run('imports.addFiles', { path: workspace.project.path, files: pathsOf(grants), dataType }, watched()),
      ),
    'dataset.cancel'() {
      cancellation.abort(new InputError('Cancelled.'));
      cancellation = new AbortController();
    },
    'dataset.example': ({ kind }) => announcing(pool.run('imports.addExample', { path: workspace.project.path, kind })),
    'dataset.simulate': ({ request }) =>
      announcing(pool.run('imports.addSimulation', { path: workspace.project.path, request }, watched())),
    async 'dataset.saveSimulatedTree'({ request }) {
      const destination = await files.askToSave({ title: 'Save the true tree', name: `true tree ${request.seed}.nwk` });
      if (destination) await pool.run('imports.saveSimulatedTree', { request, destination });
      return destination !== null;
    },

    'dataset.header': ({ datasetId }) => pool.run('datasets.header', stored(datasetId)),
    'dataset.window': (window) => pool.run('datasets.cells', { ...window, ...stored(window.datasetId) }),
    'dataset.describe': ({ datasetId }) => pool.run('datasets.describe', stored(datasetId)),
    'dataset.changeType': ({ datasetId, dataType }) =>
      announcing(pool.run('datasets.changeType', { ...stored(datasetId), dataType })),
    async 'dataset.export'({ datasetId, format }) {
      const [source, { name, selection }] = [stored(datasetId), record(datasetId)];
      const { label, extension } = DATASET_FORMATS[format];
      const filters = [{ name: label, extensions: [extension] }];
      const destination = await files.askToSave({ title: `Export as ${label}`, name: `${name}.${extension}`, filters });
      if (destination)
        await pool.run('datasets.save', { ...source, format, partitions: selection.partitions, destination });
      return destination !== null;
    },

    'dataset.excludeTaxa': ({ datasetId, taxa }) => select(datasetId, { excludeTaxa: taxa }),
    'dataset.excludeSites'({ datasetId, sites, except }) {
      const difference = pool.run('datasets.siteDifference', { sites, except, siteCount: record(datasetId).sites });
      return select(
        datasetId,
        difference.then((excludeSites) => ({ excludeSites })),
      );
    },
    async 'dataset.suggestPartitions'({ datasetId, by, current }) {
      if (by === 'file') {
        const [file] = await files.askToOpen({ title: 'Read a RAxML or NEXUS partition file' });
        return file ? announcing(pool.run('datasets.filePartitions', { ...stored(datasetId), file })) : null;
      }
      const partitions = await (by === 'codons'
        ? pool.run('datasets.codonPositions', { ...stored(datasetId), genes: current })
        : pool.run('datasets.charsetPartitions', stored(datasetId)));
      return { partitions, warnings: [] };
    },
    'dataset.setPartitions'({ datasetId, partitions }) {
      const checked = pool.run('datasets.checkedPartitions', { ...stored(datasetId), partitions });
      return select(
        datasetId,
        checked.then((complete) => ({ partitions: complete })),
      );
    },
  };
}
