/** Groups that every sampled tree must have. */
import { z } from 'zod';
import { InputError } from '../../errors';
import type { Constraint } from '../../models/priors/constraints';
import { quote } from '../../text/wording';
import { listOf, type Setting } from '../setting';
import { readTaxa, writeTaxa } from '../taxon-lists';

function readConstraint(text: string): Constraint {
  const [, name = '', list = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  const taxa = readTaxa(list);
  if (name.trim() && taxa.length > 0) return { name: name.trim(), taxa };
  throw new InputError(`The constraint ${quote(text)} cannot be read. Write NAME=TAXON,TAXON, such as apes=Homo,Pan.`);
}

const listed = (all: Constraint[]) => all.map(({ name, taxa }) => `${name} (${taxa.join(', ')})`).join('; ');

export const constraints: Setting<Constraint[]> = {
  ...listOf(z.strictObject({ name: z.string().min(1), taxa: z.array(z.string()).min(1) }), {
    form: 'name=taxon,taxon',
    read: readConstraint,
    write: ({ name, taxa }) => `${name.replaceAll('=', '_')}=${writeTaxa(taxa)}`,
  }),
  ofOneDataset: true,
  label: 'Constraints',
  help: 'A group that every tree must have, such as apes=Homo,Pan,Gorilla',
  formHelp: 'Groups that every sampled tree must have',
  formSection: 'data',
  flag: 'constrain',
  reportRow: (all) => ['Constraints', listed(all)],
  methodsSentence: (all) => all.length > 0 && `These groups were constrained to be monophyletic: ${listed(all)}.`,
};
