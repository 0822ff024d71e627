/** What a file says of how its data are to be analysed, with every set resolved. `settings/set-up/` makes settings of it. */
import { z } from 'zod';
import { formatSiteSet, parseSiteSet } from '../charsets';

const strings = z.array(z.string());
const texts = z.record(z.string(), z.string());

/** A `calibrate` command: of one taxon for a tip, and of none for the root. */
const ageSchema = z.object({ name: z.string(), taxa: strings, prior: z.string() });
export type AgePrior = z.infer<typeof ageSchema>;

const mrBayesSchema = z.object({
  /** The options of lset and prset that each was given, in lower case and by their full names. */
  partitions: z.array(z.object({ name: z.string(), sites: z.string(), options: texts })),
  /** For each parameter that was linked or unlinked, each partition's group. */
  links: z.record(z.string(), z.array(z.number())),
  /** All that are defined. Only those that topologypr names are in force. */
  constraints: z.array(z.object({ name: z.string(), kind: z.string(), taxa: strings })),
  calibrations: z.array(ageSchema),
  /** Whether the block sets a model or starts a run, so that MrBayes's defaults hold for what it leaves unsaid. */
  isAnalysis: z.boolean(),
  usesData: z.boolean(),
});
export type MrBayesSetUp = z.infer<typeof mrBayesSchema>;

export const instructionsSchema = z.object({
  excludeTaxa: strings,
  outgroup: strings,
  /** In NEXUS syntax. */
  excludeSites: z.string(),
  ordered: z.string(),
  /** From outside a MrBayes block, and so in force without more ado. */
  ages: z.array(ageSchema).optional(),
  /** Where the taxa's names hold their dates. */
  datesInNames: z.string().optional(),
  mrBayes: mrBayesSchema.optional(),
  /** A message for each command that was not followed. */
  notApplied: strings.optional(),
});
export type Instructions = z.infer<typeof instructionsSchema>;

/** To be spread into a dataset, which has none where the file asks for nothing. */
export function ifAny(instructions: Instructions): { instructions?: Instructions } {
  const { excludeTaxa, outgroup, excludeSites, ordered, ages = [], mrBayes } = instructions;
  return excludeTaxa.length + outgroup.length + ages.length > 0 || excludeSites || ordered || mrBayes
    ? { instructions }
    : {};
}

/** Of datasets that follow one another. What they say of taxa and sites is kept, and their models are not. */
export function joinInstructions(
  datasets: readonly { sites: number; instructions?: Instructions }[],
  nameOf: (taxon: string) => string,
): { instructions?: Instructions } {
  const sitesOf = (name: 'excludeSites' | 'ordered') => {
    let end = 0;
    const shifted = datasets.flatMap(({ sites, instructions }) => {
      end += sites;
      return parseSiteSet(instructions?.[name] ?? '', sites).map((site) => site + end - sites);
    });
    return formatSiteSet(shifted);
  };
  const taxaOf = (name: 'excludeTaxa' | 'outgroup') => [
    ...new Set(datasets.flatMap(({ instructions }) => instructions?.[name].map(nameOf) ?? [])),
  ];
  return ifAny({
    excludeTaxa: taxaOf('excludeTaxa'),
    outgroup: taxaOf('outgroup'),
    excludeSites: sitesOf('excludeSites'),
    ordered: sitesOf('ordered'),
    ages: datasets
      .flatMap(({ instructions }) => instructions?.ages ?? [])
      .map((age) => ({ ...age, taxa: age.taxa.map(nameOf) })),
  });
}
