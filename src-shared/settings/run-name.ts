/** A new run's name: its number, its model, and what sets it apart from the run before it on the same data. */
import { plural } from '../text/wording';
import { isDatedRun } from './dating';
import { PRIOR_NAMES, PRIORS } from './declarations/priors';
import { methodReads } from './method-settings';
import { SHORT_METHOD_NAMES } from './methods';
import { treePriorName } from './tree-prior-names';
import { declarationOf, namesIn, SETTING_NAMES, type SettingName, type Settings } from './settings';

const MOST_DIFFERENCES = 2;
const LONGEST_VALUE = 24;
/** Every name shows these already. */
const SHOWN: SettingName[] = ['model', 'method', 'priorOnly'];

const COUNTS: SettingName[] = ['particles', 'replicates', 'chains', 'nodes', 'temperatures', 'iterations'];
const OF_DATES: SettingName[] = ['treePrior', 'datesInNames', 'tipDates', 'dateFormat', 'calibrations'];

const differ = (one: unknown, other: unknown) => JSON.stringify(one) !== JSON.stringify(other);

/** Those of dating are empty where a run has no such parameter. */
const changedPriors = ({ priors }: Settings, { priors: before }: Settings) =>
  PRIOR_NAMES.filter((name) => priors[name] && before[name] && priors[name] !== before[name]);

const inLowerCase = (label: string) =>
  label.replace(/^\p{Lu}(?=\p{Ll}+(?:\P{L}|$))/u, (letter) => letter.toLowerCase());

function describe(name: SettingName, settings: Settings, previous: Settings): string {
  const { label, control } = declarationOf(name);
  const [words, value] = [inLowerCase(label), settings[name]];
  if (name === 'treePrior') return treePriorName(settings);
  if (name === 'clock') return { none: 'undated', strict: 'strict clock', lognormal: 'relaxed clock' }[settings.clock];
  if (name === 'priors') {
    const [first, ...more] = changedPriors(settings, previous);
    return more.length > 0 ? 'other priors' : `other prior of ${inLowerCase(PRIORS[first].label)}`;
  }
  if (typeof value === 'number' && COUNTS.includes(name)) return plural(value, words.slice(0, -1));
  if (name === 'seconds' && value !== null) return `at most ${value} s`;
  if (typeof control === 'object') return `${words}: ${inLowerCase(control[String(value)] ?? 'none')}`;
  if (typeof value === 'boolean') return value ? words : `${words}: off`;
  if (value === null || value === '' || (Array.isArray(value) && value.length === 0)) return `${words}: none`;
  if (Array.isArray(value))
    return `${words}: ${value.length === (previous[name] as unknown[]).length ? 'others' : value.length}`;
  const isBrief = name !== 'datesInNames' && String(value).length <= LONGEST_VALUE;
  return isBrief ? `${words} ${value}` : `other ${words}`;
}

function differences(settings: Settings, previous: Settings): string[] {
  const sameModel = settings.partitions.length === previous.partitions.length;
  // Another method brings its own sizes with it.
  const implied: SettingName[] = settings.method === previous.method ? [] : namesIn('sampler');
  // So does dating, with its dates and its tree prior.
  if (isDatedRun(settings) !== isDatedRun(previous)) implied.push(...OF_DATES);
  if (changedPriors(settings, previous).length === 0) implied.push('priors');
  return SETTING_NAMES.filter(
    (name) => !SHOWN.includes(name) && !implied.includes(name) && methodReads(settings.method, name),
  )
    .filter((name) => (name !== 'partitions' || sameModel) && differ(settings[name], previous[name]))
    .slice(0, MOST_DIFFERENCES)
    .map((name) => describe(name, settings, previous));
}

/** Such as “Run 3: K2P, PGAS, seed 2”. `names` are those of the project's other runs, whose numbers it follows. */
export function runName(settings: Settings, previous: Settings | undefined, names: string[]): string {
  const number = 1 + Math.max(names.length, ...names.map((name) => Number(/^Run (\d+)\b/.exec(name)?.[1] ?? 0)));
  const { partitions, model, method } = settings;
  const parts = [
    partitions.length > 1 ? plural(partitions.length, 'partition') : model,
    ...(previous && partitions.length > 1 && model !== previous.model ? [model] : []),
    ...(method === 'auto' ? [] : [SHORT_METHOD_NAMES[method]]),
    ...(settings.priorOnly ? ['priors alone'] : []),
    ...(!previous && isDatedRun(settings) ? ['dated'] : []),
    ...(previous ? differences(settings, previous) : []),
  ];
  return `Run ${number}: ${parts.join(', ')}`;
}
