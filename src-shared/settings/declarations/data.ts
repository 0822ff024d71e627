/** Which of the data an analysis uses, and how it reads them. */
import { z } from 'zod';
import { isClockPrior } from '../../models/priors/tree-priors';
import { choiceOf, type Setting } from '../setting';
import { treePrior } from './tree';

export const transform: Setting<'none' | 'arcsine'> = {
  ...choiceOf({ none: 'None', arcsine: 'Arcsine square root' }),
  default: () => 'none',
  label: 'Transform',
  help: 'arcsine takes the arcsine of the square root of gene frequencies',
  formHelp: 'Gene frequencies drift more evenly as the arcsine of their square root',
  formSection: 'substitutionModel',
  offered: ({ dataType }) => dataType === 'continuous',
  flagValues: (name) => (name === 'none' ? [] : [name]),
  reportRow: (name) => ['Transform', name === 'arcsine' && 'Arcsine of the square root'],
  methodsSentence: (name) => name === 'arcsine' && 'Frequencies were transformed to the arcsine of their square root.',
};

export const outgroup: Setting<string[]> = {
  schema: z.array(z.string()),
  default: () => [],
  ofOneDataset: true,
  label: 'Outgroup',
  help: 'Taxa on whose branch an unrooted summary tree is rooted',
  control: 'taxa',
  formSection: 'tree',
  offered: ({ shown }) => !isClockPrior(shown(treePrior) ?? '') || Boolean(shown(outgroup)?.length),
  reportRow: (taxa) => ['Outgroup', taxa.join(', ')],
};

export const excludeTaxa: Setting<string[]> = {
  schema: z.array(z.string()),
  default: () => [],
  ofOneDataset: true,
  label: 'Excluded taxa',
  help: 'Taxa to leave out',
  control: 'taxa',
  flag: 'exclude-taxon',
  reportRow: (taxa) => ['Taxa left out', taxa.join(', ')],
};

export const excludeSites: Setting<string> = {
  schema: z.string(),
  default: () => '',
  ofOneDataset: true,
  label: 'Excluded sites',
  help: 'Sites to leave out, in NEXUS syntax, such as 1-20 3-.\\3',
  formHelp: 'Sites to leave out, such as 1-20, or 3-.\\3 for every third',
  control: 'text',
  placeholder: 'None',
  reportRow: (sites) => ['Sites left out', sites],
};

export const ordered: Setting<string> = {
  schema: z.string(),
  default: () => '',
  inOlderRuns: '',
  ofOneDataset: true,
  label: 'Ordered characters',
  help: 'Morphological characters that change only between neighbouring states, such as 1-12 30',
  control: 'text',
  placeholder: 'None',
  formSection: 'substitutionModel',
  offered: ({ dataType }) => dataType === 'standard' || dataType === 'mixed',
  reportRow: (sites) => ['Ordered characters', sites],
};

const followOrIgnore = choiceOf({ follow: 'Follow it', ignore: 'Ignore it' });

/** Null where the file asks for nothing. */
export const fileSetUp: Setting<'follow' | 'ignore' | null> = {
  schema: followOrIgnore.schema.nullable(),
  control: followOrIgnore.control,
  default: ({ dataset }) => (dataset.instructions ? 'follow' : null),
  inOlderRuns: null,
  ofOneDataset: true,
  label: 'The file’s own set-up',
  help: 'Whether a NEXUS file’s MrBayes block and assumptions give the settings that you leave out',
  offered: () => false,
  // A command line that spells every setting out must take nothing more from the file.
  flagValues: (value) => (value ? ['ignore'] : []),
};
