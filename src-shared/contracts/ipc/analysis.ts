/** Trying settings on a dataset before they are run. */
import { z } from 'zod';
import type { ModelRanking } from '../../samplers/advice/model-choice';
import type { Analysis } from '../../settings/analysis';
import { settingsRequestSchema, type PriorName, type SettingsRequest } from '../../settings/settings';
import type { AnnotatedTree } from '../../trees/annotated-tree';
import { channel, id } from './channel';

export interface AnalysisPreview extends Omit<Analysis, 'data' | 'taxa'> {
  taxonCount: number;
  /** The priors that the model uses; for shares, how many there are. */
  priors: { name: PriorName; shares: number | null }[];
  /** More than `workers` where memory is short. */
  offeredWorkers: number;
}

export interface FileSetUpPreview {
  request: SettingsRequest;
  notApplied: string[];
}

export type { ModelRanking };

export interface ParticleAdvice {
  particles: number | null;
  message: string;
}

const draft = { datasetId: id, settings: settingsRequestSchema };

export const analysisChannels = {
  'analysis.taxa': channel({ datasetId: id }).answers<string[]>(),
  'analysis.preview': channel(draft).answers<AnalysisPreview>(),
  /** The settings that the dataset's own file asks for. */
  'analysis.fileSetUp': channel({ datasetId: id }).answers<FileSetUpPreview | null>(),
  /** By neighbour joining, rooted at its midpoint, for pointing at clades. */
  'analysis.quickTree': channel(draft).answers<{ tree: AnnotatedTree; taxa: string[] }>(),
  /** These two take a while, and answer null when `cancelAdvice` ends them. */
  'analysis.rankModels': channel({ ...draft, merge: z.boolean() }).answers<ModelRanking | null>(),
  'analysis.adviseParticles': channel(draft).answers<ParticleAdvice | null>(),
  'analysis.cancelAdvice': channel({}),
};
