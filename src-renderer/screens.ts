/** The component for each route. */
import type { Component } from 'svelte';
import AnalysisScreen from './analysis/AnalysisScreen.svelte';
import CompareScreen from './compare/CompareScreen.svelte';
import DatasetScreen from './dataset/DatasetScreen.svelte';
import ImportScreen from './import/ImportScreen.svelte';
import SimulateScreen from './import/SimulateScreen.svelte';
import type { Route } from './navigation.svelte';
import OverviewScreen from './projects/OverviewScreen.svelte';
import ProjectsScreen from './projects/ProjectsScreen.svelte';
import ReportScreen from './report/ReportScreen.svelte';
import RunScreen from './run/RunScreen.svelte';
import TreeScreen from './tree/TreeScreen.svelte';

type PropsOf<Name> = Omit<Extract<Route, { screen: Name }>, 'screen'>;

export const SCREENS: { [Name in Route['screen']]: Component<PropsOf<Name>> | Component<Record<string, never>> } = {
  projects: ProjectsScreen,
  overview: OverviewScreen,
  import: ImportScreen,
  simulate: SimulateScreen,
  dataset: DatasetScreen,
  analysis: AnalysisScreen,
  run: RunScreen,
  tree: TreeScreen,
  report: ReportScreen,
  compare: CompareScreen,
};
