/** The settings that a dataset's own file asks for. They stand between the defaults and what the user gives. */
import { parseSiteSet } from '../../data/charsets';
import type { DatasetHeader } from '../../data/dataset';
import { typeOfSites } from '../../data/mixed';
import { datedFamilyOf } from '../../models/dating/dated-priors';
import { parseModel } from '../../models/substitution/model-string';
import { listNames } from '../../text/wording';
import { PRIORS } from '../declarations/priors';
import { declarationOf, type Partition, type PriorName, type SettingName, type SettingsRequest } from '../settings';
import { calibrationRequest } from './calibrations';
import type { Departure } from './mrbayes-options';
import { mrBayesRequest } from './mrbayes-request';

export interface FileSetUp {
  request: SettingsRequest;
  departures: Departure[];
}

export function fileSetUp(dataset: DatasetHeader): FileSetUp {
  const departures: Departure[] = [];
  if (!dataset.instructions) return { request: {}, departures };
  const { mrBayes, ages = [], excludeTaxa, excludeSites, outgroup, ordered, datesInNames = '' } = dataset.instructions;
  const marks = { excludeTaxa, excludeSites, outgroup, ordered, datesInNames };
  const given = Object.fromEntries(Object.entries(marks).filter(([, value]) => value.length > 0));
  const ofAges = calibrationRequest(ages, dataset.taxa, departures);
  return { request: { ...given, ...ofAges, ...(mrBayes && mrBayesRequest(mrBayes, dataset, departures)) }, departures };
}

const sitesOf = (partitions: Partition[] = []) => partitions.map(({ sites }) => sites).join();

/** A model that the user gives is meant for all the file's partitions that it can describe. */
function withoutModelsLike(model: string, partitions: Partition[], dataset: DatasetHeader): Partition[] {
  const { dataType } = parseModel(model).model;
  const typeOf = typeOfSites(dataset);
  return partitions.map(({ name, sites, ...own }) =>
    typeOf(parseSiteSet(sites, dataset.sites)[0]) === dataType ? { name, sites } : { name, sites, ...own },
  );
}

export function withFileSetUp(dataset: DatasetHeader, request: SettingsRequest): SettingsRequest {
  if (request.fileSetUp === 'ignore') return request;
  const file = fileSetUp(dataset).request;
  if (file.partitions && request.model !== undefined)
    file.partitions = withoutModelsLike(request.model, file.partitions, dataset);
  if (request.partitions && sitesOf(request.partitions) !== sitesOf(file.partitions)) {
    // These count the file's own partitions.
    delete file.link;
    delete file.priors?.partitionRates;
  }
  const hasUndatedPrior =
    request.treePrior !== undefined && request.clock === undefined && datedFamilyOf(request.treePrior) === undefined;
  if (file.clock && (hasUndatedPrior || request.clock === 'none')) {
    // The user asks for a tree that is not dated.
    for (const name of ['clock', 'treePrior', 'tipDates', 'dateFormat', 'calibrations'] as const)
      file[name] = undefined;
    delete file.priors?.clockRate;
  }
  if (request.tipDates ?? request.datesInNames) file.dateFormat = undefined;
  const given = Object.entries(request).filter(([, value]) => value !== undefined);
  return { ...file, ...Object.fromEntries(given), priors: { ...file.priors, ...request.priors } };
}

/** The settings of the file that an analysis has other values for. */
export function replacedSettings(file: SettingsRequest, settings: SettingsRequest): SettingName[] {
  const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
  return (Object.keys(file) as SettingName[]).filter((name) =>
    name === 'priors'
      ? (Object.keys(PRIORS) as PriorName[]).some(
          (prior) => file.priors?.[prior] && file.priors[prior] !== settings.priors?.[prior],
        )
      : !same(file[name], settings[name]),
  );
}

/** What the file asks for that the analysis does not do. */
export function setUpWarnings(dataset: DatasetHeader, settings: SettingsRequest): string[] {
  if (!dataset.instructions || !settings.fileSetUp) return [];
  const { request, departures } = fileSetUp(dataset);
  const replaced = replacedSettings(request, settings);
  const standing = departures.filter(({ setting }) => !setting || !replaced.includes(setting));
  const labels = replaced.map((name) => declarationOf(name).label);
  return [
    ...(labels.length > 0 ? [`Your settings replace the file’s for ${listNames(labels, 20)}.`] : []),
    ...new Set(standing.map(({ message }) => message)),
  ];
}
