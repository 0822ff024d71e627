/** What the declaration of one setting holds. Its flag, its field, and its place in a report all derive from that. */
import { z } from 'zod';
import type { Dataset, DataType } from '../data/dataset';
import type { MethodName } from './methods';

export type Group = 'substitutionModel' | 'tree' | 'priors' | 'data' | 'sampler';

/** What a sampler's default may depend on, so that the form can give it without the data. */
export interface OnMachine {
  cores: number;
}

export interface OnData extends OnMachine {
  dataset: Dataset;
}

/** What a default may depend on: the known facts, and other settings. */
export type Choices<Known> = Known & {
  /** Undefined if the user left it out. */
  given: <Value>(setting: Setting<Value, Known>) => Value | undefined;
  /** As given, or else its default. */
  resolved: <Value>(setting: Setting<Value, Known>) => Value;
};

export interface Form {
  dataType: DataType | 'mixed';
  /** Undefined until its default is known. */
  shown: <Value>(setting: Setting<Value>) => Value | undefined;
}

/** How a value is entered. A record is a choice among its keys, and gives the label of each. */
export type Control =
  | 'number'
  | 'text'
  | 'switch'
  | 'taxa'
  | 'list'
  | 'model'
  | 'treePrior'
  | 'partitions'
  | 'priors'
  | Record<string, string>;

/** One item of a list, as its flag and its field write it. */
export interface ItemSyntax<Item> {
  /** Such as `name=taxon,taxon`. */
  form: string;
  /** Throws an `InputError` that says how to write it. */
  read(text: string): Item;
}

export interface Setting<Value = unknown, Known = OnData> {
  schema: z.ZodType<Value>;
  default: (choices: Choices<Known>) => Value;
  /** What a run means that was stored before this setting existed. Every setting added after release 0.2.0 needs it. */
  inOlderRuns?: Value;
  /** The methods that read it, if not all do. The others record it, and it changes nothing. */
  methods?: readonly MethodName[];
  /** It names taxa or sites, and so cannot be copied to an analysis of other data. */
  ofOneDataset?: true;

  label: string;
  /** One line without a full stop, for the form and for `--help`. */
  help: string;
  /** For the form, where `help` speaks in the command line's terms. */
  formHelp?: string;
  control: Control;
  /** Of the control `list`. */
  item?: ItemSyntax<unknown>;
  placeholder?: string;
  /** The part of the form that holds it, if not that of its own group. That for dating lays itself out. */
  formSection?: Group | 'dating';
  /** Whether the form offers it, if not always. */
  offered?(form: Form): boolean;

  /** Without its hyphens, if not the setting's name in kebab case. */
  flag?: string;
  /** For a switch that is on by default: the help of `--no-FLAG`. */
  helpWhenOff?: string;
  /** What follows the flag, each time that a command line gives it, if not the value itself or each of its items. */
  flagValues?(value: Value): string[];

  /** Its row in the report's table. One with an empty text is left out. */
  reportRow?(value: Value): [heading: string, text: string | false];
  /** Its sentence in the paragraph for a paper's Methods. */
  methodsSentence?(value: Value): string | false;
}

export type SamplerSetting<Value> = Setting<Value, OnMachine>;

export type ValuesOf<Table extends Record<string, Setting>> = { [Name in keyof Table]: z.infer<Table[Name]['schema']> };

export const wholeNumber = (least: number, most: number) => z.number().int().min(least).max(most);

/** The schema and the control of a choice among the keys of `labels`. */
export function choiceOf<Name extends string>(labels: Record<Name, string>) {
  return { schema: z.enum(Object.keys(labels) as Name[]), control: labels };
}

/** All but the words of a list that is empty by default, and whose flag is repeated for each item. */
export function listOf<Item>(schema: z.ZodType<Item>, item: ItemSyntax<Item> & { write: (item: Item) => string }) {
  return {
    schema: z.array(schema),
    default: (): Item[] => [],
    inOlderRuns: [] as Item[],
    control: 'list' as const,
    item,
    flagValues: (items: Item[]) => items.map(item.write),
  };
}

function objectSchema<Table extends Record<string, Setting>>(table: Table, fieldOf: (setting: Setting) => z.ZodType) {
  const fields = Object.entries(table).map(([name, setting]) => [name, fieldOf(setting).describe(setting.help)]);
  return z.strictObject(Object.fromEntries(fields) as { [Name in keyof Table]: Table[Name]['schema'] });
}

/** Every value, as a run records it. What an older run lacks is filled in with what it meant. */
export function recordedSchema<Table extends Record<string, Setting>>(table: Table) {
  return objectSchema(table, ({ schema, inOlderRuns }) =>
    inOlderRuns === undefined ? schema : schema.default(inOlderRuns),
  );
}

/** Any of the values, as a user gives them. */
export function requestSchema<Table extends Record<string, Setting>>(table: Table) {
  return objectSchema(table, ({ schema }) => schema).partial();
}
