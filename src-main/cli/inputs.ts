/** Reading the files that a command names. */
import { Option, type Command } from 'commander';
import { basename } from 'node:path';
import { DATA_TYPES, type Dataset, type DataType } from '../../src-shared/data/dataset';
import { joinDatasets } from '../../src-shared/data/join';
import { readFile, readTreeFile, type TreeFile } from '../../src-shared/data/read-file';
import { InputError } from '../../src-shared/errors';
import { readBytes } from '../runs/read-bytes';

export interface DataOptions {
  dataType?: DataType;
}

export interface Data {
  dataset: Dataset;
  name: string;
  sources: string[];
  warnings: string[];
}

export function addDataOptions(command: Command): Command {
  return command.addOption(
    new Option('--data-type <type>', 'What the data are, where the guess from the file is wrong').choices(DATA_TYPES),
  );
}

export function readAnyFile(path: string, { dataType }: DataOptions = {}) {
  return readFile(readBytes(path), path, { dataType });
}

/** Several files are joined by taxon name, each becoming a charset. */
export function readData(paths: string[], options: DataOptions): Data {
  const parts = paths.map((path): Data => {
    const file = readAnyFile(path, options);
    if (file.kind === 'trees') throw new InputError(`${path} holds trees. Give an alignment or a table of traits.`);
    const warnings = file.warnings.map((warning) => (paths.length > 1 ? `${path}: ${warning}` : warning));
    const name = basename(path).replace(/(?<=.)\.\w+(\.gz)?$/, '');
    return { dataset: file.dataset, name, sources: [basename(path)], warnings };
  });
  if (parts.length === 1) return parts[0];
  const joined = joinDatasets(parts);
  return {
    dataset: joined.dataset,
    name: `${parts[0].name} and ${parts.length - 1} more`,
    sources: parts.flatMap(({ sources }) => sources),
    warnings: [...parts.flatMap(({ warnings }) => warnings), ...joined.warnings],
  };
}

export function readTreesAt(path: string): TreeFile {
  return readTreeFile(readBytes(path), path);
}
