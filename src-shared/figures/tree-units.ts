/** What a tree's lengths and heights measure. */
import type { DatasetType } from '../data/dataset';
import type { AnnotatedTree, TimeScale } from '../trees/annotated-tree';
import type { TreeView, Unit } from './tree-view';

export interface TreeUnits {
  unit: Unit;
  /** The date of the youngest tip in calendar years, or else its age. */
  youngestTip: number;
}

/** Each unit in a list, after a length, and under an axis. */
export const UNIT_NAMES: Record<Unit, { label: string; length: string; axis: string }> = {
  substitutions: { label: 'Substitutions per site', length: 'substitutions per site', axis: 'Substitutions per site' },
  changes: { label: 'Changes per character', length: 'changes per character', axis: 'Changes per character' },
  calendar: { label: 'Calendar years', length: 'years', axis: 'Year' },
  years: { label: 'Years ago', length: 'years', axis: 'Years ago' },
  ka: { label: 'Thousands of years ago', length: 'thousand years', axis: 'Thousands of years ago' },
  Ma: { label: 'Millions of years ago', length: 'million years', axis: 'Millions of years ago' },
  none: { label: 'No unit', length: '', axis: '' },
};

const UNITS_OF_DATA: Partial<Record<DatasetType, Unit>> = {
  standard: 'changes',
  mixed: 'changes',
  continuous: 'none',
};

export const isTime = (unit: Unit) => ['calendar', 'years', 'ka', 'Ma'].includes(unit);

/**
 * Of a summary tree, before any rerooting. `dataType` is null for another program's trees, whose unit only the user
 * knows.
 */
export function unitsOf({ dating }: AnnotatedTree, dataType: DatasetType | null, view: TreeView): TreeUnits {
  if (dating) return timeUnits(dating, view);
  const unit = dataType ? (UNITS_OF_DATA[dataType] ?? 'substitutions') : view.unit;
  return { unit, youngestTip: isTime(unit) ? view.youngestTip : 0 };
}

/** Of a dated run. */
export function timeUnits({ unit, dateOfPresent }: TimeScale, view: TreeView): TreeUnits {
  return dateOfPresent === null
    ? { unit, youngestTip: view.youngestTip }
    : { unit: 'calendar', youngestTip: dateOfPresent };
}

/** A height above the youngest tip, as a date or an age. */
export function timeAt({ unit, youngestTip }: TreeUnits, height: number): number {
  return unit === 'calendar' ? youngestTip - height : youngestTip + height;
}

export const heightAt = ({ unit, youngestTip }: TreeUnits, time: number): number =>
  unit === 'calendar' ? youngestTip - time : time - youngestTip;
