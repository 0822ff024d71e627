/** What the New analysis screen asks about settings that have not been run. */
import type { AnalysisPreview, ModelRanking } from '../../../src-shared/contracts/ipc/analysis';
import { InputError } from '../../../src-shared/errors';
import { tipDistances } from '../../../src-shared/likelihood/distances';
import { prepareData } from '../../../src-shared/likelihood/prepare-data';
import { rankModels as rank } from '../../../src-shared/samplers/advice/model-choice';
import { modelOf } from '../../../src-shared/samplers/base/workspace';
import { priorsInUse } from '../../../src-shared/samplers/planning/analysis';
import { withDefaults } from '../../../src-shared/settings/defaults';
import { withoutAnnotations, type AnnotatedTree } from '../../../src-shared/trees/annotated-tree';
import { neighbourJoining } from '../../../src-shared/trees/neighbour-joining';
import { rootAtMidpoint } from '../../../src-shared/trees/reroot';
import { readProject } from '../../store/project';
import { prepare } from './analyses';

/** Neighbour joining takes a time that grows with the cube of this. */
const MOST_TAXA_JOINED = 2000;

type Draft = Parameters<typeof prepare>[0];

const load = ({ path, datasetId }: Pick<Draft, 'path' | 'datasetId'>) =>
  readProject(path, (project) => project.datasets.load(datasetId));

export function taxa(input: Pick<Draft, 'path' | 'datasetId'>): string[] {
  return load(input).taxa;
}

export function preview(draft: Draft): AnalysisPreview {
  const { settings, taxa, rooted, columns, partitions, workers, memoryBytes, warnings, signal } = prepare(draft);
  const { list } = modelOf({ partitions, settings, taxa }).parameters;
  const sharesByPrior = new Map(
    list.map(({ prior, domain, columns }) => [prior, domain === 'shares' ? columns.length : null]),
  );
  return {
    ...{ settings, rooted, columns, partitions, workers, memoryBytes, warnings, signal },
    taxonCount: taxa.length,
    priors: priorsInUse({ partitions, settings, taxa }).map((name) => ({
      name,
      shares: sharesByPrior.get(name) ?? null,
    })),
    offeredWorkers: draft.machine.workers,
  };
}

/** Of the draft it takes only the choice of data, since the rest may be unfinished. */
export function quickTree(draft: Draft): { tree: AnnotatedTree; taxa: string[] } {
  const { excludeTaxa, excludeSites, transform } = draft.request;
  const dataset = load(draft);
  const request = { excludeTaxa, excludeSites, transform, fileSetUp: 'ignore' as const };
  const { taxa, data } = prepareData(dataset, withDefaults(dataset, request, draft.machine));
  if (taxa.length > MOST_TAXA_JOINED || data.length === 0) {
    const cause =
      data.length === 0 ? 'These data say nothing about the tree' : 'There are too many taxa for a quick tree';
    throw new InputError(`${cause}. Choose the tree of a run, or pick the taxa from the list.`);
  }
  const joined = neighbourJoining(tipDistances(data, taxa.length, 1).between, taxa.length, 0);
  return { tree: rootAtMidpoint(withoutAnnotations(joined, false)), taxa };
}

export function rankModels(draft: Draft & { merge: boolean }): ModelRanking {
  return rank(load(draft), draft.request, { merge: draft.merge });
}
