import type { Command } from 'commander';
import { describeDataset, type TreeFile } from '../../../src-shared/data/read-file';
import type { Dataset } from '../../../src-shared/data/dataset';
import { addDataOptions, readAnyFile, readData, type DataOptions } from '../inputs';
import { examples, print, table, warn, type OutputOptions } from '../output';

export function define(command: Command): void {
  addDataOptions(command)
    .summary('Show how a file is read')
    .description('Shows how an alignment, a table of traits or a tree file is read, or why it cannot be.')
    .argument('<files...>', 'The file; several gene files are joined by taxon name')
    .addHelpText('after', examples('coppice inspect primates.fasta', 'coppice inspect cox1.fasta cytb.fasta --json'))
    .action((files: string[], options: DataOptions & OutputOptions) => {
      const file =
        files.length === 1 ? readAnyFile(files[0], options) : { ...readData(files, options), format: 'joined' };
      if ('trees' in file) printTrees(file, options);
      else printDataset(file, options);
      warn(file.warnings);
    });
}

function printTrees({ trees, taxa, rooted, format, warnings }: TreeFile, options: OutputOptions): void {
  print({ trees: trees.length, taxa, rooted, format, warnings }, options, () =>
    withTaxa(taxa, { Format: format, Trees: `${trees.length}, ${rooted ? 'rooted' : 'unrooted'}` }),
  );
}

function printDataset(file: { dataset: Dataset; format: string; warnings: string[] }, options: OutputOptions): void {
  const { format, warnings } = file;
  const description = describeDataset(file.dataset);
  const { taxa, sites, stateCounts, charsets } = description;
  print({ ...description, format, warnings }, options, () =>
    withTaxa(taxa, {
      Format: format,
      'Data type': description.dataType,
      Sites: sites,
      'Variable sites': description.variableSites,
      'Informative sites': description.informativeSites,
      'Gaps and missing': `${((100 * description.missingCells) / (taxa.length * sites)).toFixed(1)}%`,
      States:
        stateCounts &&
        Object.entries(stateCounts)
          .map(([state, count]) => `${state} ${count}`)
          .join(', '),
      Charsets: charsets.map(({ name }) => name).join(', ') || undefined,
    }),
  );
}

function withTaxa(taxa: string[], facts: Record<string, string | number | undefined>): string[] {
  const rows = Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return table([...rows, ['Taxa', taxa.length], ...taxa.map((taxon) => ['', taxon])], true);
}
