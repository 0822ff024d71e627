/** A prior's text, `family:value,value+offset`, as the fields of a form. Any of them may still be empty. */

export interface PriorFields {
  family: string;
  values: string[];
  offset: string;
}

interface Family {
  label: string;
  values: string[];
  /** Values that keep a median, where the family can. */
  around: (median: number) => number[];
}

export const FAMILIES: Record<string, Family | undefined> = {
  lognormal: { label: 'Lognormal', values: ['Mean of log', 'SD of log'], around: (median) => [Math.log(median), 0.5] },
  normal: { label: 'Normal', values: ['Mean', 'SD'], around: (median) => [median, median / 4] },
  gamma: { label: 'Gamma', values: ['Shape', 'Rate'], around: (median) => [2, 1.68 / median] },
  exponential: { label: 'Exponential', values: ['Rate'], around: (median) => [Math.LN2 / median] },
  uniform: { label: 'Uniform', values: ['From', 'To'], around: (median) => [0, 2 * median] },
  beta: { label: 'Beta', values: ['α', 'β'], around: () => [1, 1] },
  'beta-prime': { label: 'Beta prime', values: ['α', 'β'], around: () => [1, 1] },
  dirichlet: { label: 'Dirichlet', values: ['Concentration'], around: () => [1] },
  fixed: { label: 'Fixed', values: ['Value'], around: (median) => [median] },
};

export function fieldsOf(text: string): PriorFields {
  const [, name = '', list = '', offset = ''] = /^([^:]*):?(.*?)(?:(?<![eE])\+(.*))?$/s.exec(text) ?? [];
  const family = name.trim().toLowerCase();
  const names = FAMILIES[family]?.values ?? [];
  // A Dirichlet's one field may hold a value for each share.
  const given = names.length === 1 ? [list] : list.split(',');
  return { family, values: names.map((_, index) => given[index]?.trim() ?? ''), offset: offset.trim() };
}

export const textOf = ({ family, values, offset }: PriorFields): string =>
  `${family}:${values.join(',')}${offset && Number(offset) !== 0 ? `+${offset}` : ''}`;

export const isFilledIn = (text: string): boolean => text !== '' && !fieldsOf(text).values.includes('');

/** Its values are left empty unless there is a median to keep. */
export function asFamily(family: string, median = NaN): string {
  const values = FAMILIES[family]?.around(median) ?? [];
  const written = values.map((value) => (median > 0 ? String(Number(value.toPrecision(2))) : ''));
  return textOf({ family, values: written, offset: '' });
}
