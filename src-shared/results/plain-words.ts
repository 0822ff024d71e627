/** Messages name things as flags and logs spell them. The window and the report name them as they show them. */
import { METHOD_NAMES, PROPOSAL_NAMES } from '../settings/methods';
import { columnName } from './column-names';

const LABELS = new Map(Object.entries({ ...METHOD_NAMES, ...PROPOSAL_NAMES }));

/** Proposals whose names are plain words read well as they are. */
const CHOICE = /auto|smc|pg|pgas|ipmcmc|pmmh|mcmc|annealed(?! SMC| sequential)|(?:learned-)?rdoup|p(?:rior|ost)-post/;
const PARAMETER = /(?:clock|tree|growth|birth)Rate|clockSpread|popSize|extinctionFraction/;
/** Quotations hold the user's own text, and are matched only to be passed over. */
const TERMS = new RegExp(`“[^”]*”|(?<=^|[\\s(])(?:(${CHOICE.source})|(${PARAMETER.source}))(?=[,.;:]?(?:\\s|$))`, 'g');

/** A column that is a plain word, and may be a taxon, is known by its “for”. */
function withColumnNames(message: string, columns: readonly string[]): string {
  const named = columns.filter((column) => message.includes(column)).sort((a, b) => b.length - a.length);
  return named.reduce((done, column) => {
    const before = /^[a-z]+$/.test(column) ? 'for ' : '';
    return done.replaceAll(before + column, () => before + columnName(column));
  }, message);
}

/** `columns` are those of the run that the message is about. */
export function inPlainWords(message: string, columns: readonly string[] = []): string {
  return withColumnNames(message, columns)
    .replace(TERMS, (text, choice?: string, parameter?: string) =>
      parameter ? `the ${columnName(parameter).toLowerCase()}` : choice ? `“${LABELS.get(choice)}”` : text,
    )
    .replace(/Write [a-z-]+:[A-Z,]+, in numbers/, 'Give numbers')
    .replace(/such as fixed:[\d.]+\d/, 'or a fixed value');
}
