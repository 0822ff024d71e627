/** Judging a run. The summary and automatic stopping both come here, so they cannot disagree. */
import { LIMITS, type ChainFigures, type ColumnFigures, type SplitFigures } from '../diagnostics/figures';
import { stopOf, type Stop } from '../diagnostics/stopping';
import { judgeChains, judgeReplicates } from '../diagnostics/verdict';
import { concatenate, variance } from '../numerics/moments';
import type { Verdict } from '../results/summary';
import { groupFrequencies, type GroupFrequency, type Grouping } from './frequencies';
import type { SummaryInput } from './input';
import { columnMixing, type ColumnMixing } from './parameters';
import { readPosterior, type Posterior } from './posterior';
import { treeDistanceMixing } from './tree-distance';

const NAMES_SHOWN = 4;

export interface Assessment {
  verdict: Verdict;
  splits: GroupFrequency[];
  /** Empty for unrooted trees. */
  clades: GroupFrequency[];
  columns: ColumnMixing[];
}

/** A few of a group's names, for use in a sentence. */
export function abridgeNames(names: string[]): string {
  const more = names.length - NAMES_SHOWN;
  return more > 1 ? `${names.slice(0, NAMES_SHOWN).join(', ')} and ${more} more` : names.join(', ');
}

function withNames({ index, input }: Posterior, groups: GroupFrequency[], grouping: Grouping): SplitFigures[] {
  const { taxa: names, rooted } = input.analysis;
  return groups.map((group) => {
    const taxa = () => {
      const side = index.tipsOf(group.id);
      return (grouping === 'splits' ? index.smallerSide(side) : side).map((tip) => names[tip]);
    };
    const describe = () => `the ${grouping === 'splits' ? 'split' : 'clade'} (${abridgeNames(taxa())})`;
    return { ...group, taxa, describe, isShown: rooted === (grouping === 'clades') };
  });
}

function withError(column: ColumnMixing): ColumnFigures {
  return { ...column, standardError: () => Math.sqrt(variance(concatenate(column.series)) / column.ess) };
}

export function assessPosterior(posterior: Posterior): Assessment {
  const { analysis, status } = posterior.input;
  const splits = groupFrequencies(posterior, 'splits');
  // A clock tree shows the support of clades, which also depends on where the root is.
  const clades = analysis.rooted ? groupFrequencies(posterior, 'clades') : [];
  const columns = columnMixing(posterior);
  const figures = {
    splits: [...withNames(posterior, splits, 'splits'), ...withNames(posterior, clades, 'clades')],
    columns: columns.filter((column) => !column.constant).map(withError),
    doubts: status.doubts,
  };
  let treeDistance: ReturnType<ChainFigures['treeDistance']> | undefined;
  const verdict =
    status.kind === 'replicates'
      ? judgeReplicates({
          ...figures,
          replicates: posterior.chains.map(({ chain }) => status.replicates[chain]),
          annealed: analysis.settings?.method === 'annealed',
        })
      : judgeChains({
          ...figures,
          warmingUp: posterior.warmingUp,
          imported: !analysis.settings,
          hasTrees: analysis.taxa.length > 0,
          treeDistance: () => (treeDistance ??= treeDistanceMixing(posterior)),
          chains: posterior.chains.map(({ record, first, samples }) => {
            const { tip, changes } = record.stillestTip(first, LIMITS.branchChanges);
            return { samples, stillestTaxon: analysis.taxa[tip], changes };
          }),
        });
  return { verdict, splits, clades, columns };
}

/** The burn-in, the verdict and whether the run may stop, from one pass over the samples. */
export function assessRun(input: SummaryInput): { burnIn: number; verdict: Verdict; stop: Stop } {
  const { settings, rooted } = input.analysis;
  const posterior = readPosterior(input);
  const { verdict, splits, clades } = assessPosterior(posterior);
  const shown = rooted ? clades : splits;
  return { burnIn: posterior.burnIn, verdict, stop: stopOf(verdict, settings?.method === 'auto' ? shown : []) };
}
