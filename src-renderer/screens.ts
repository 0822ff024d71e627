/** The component for each route. */
import type { Component } from 'svelte';
import AnalysisScreen from './analysis/AnalysisScreen.svelte';
import type { Route } from './navigation.svelte';
import OverviewScreen from './projects/OverviewScreen.svelte';
import ProjectsScreen from './projects/ProjectsScreen.svelte';
import RunScreen from './run/RunScreen.svelte';

type PropsOf<Name> = Omit<Extract<Route, { screen: Name }>, 'screen'>;

export const SCREENS: { [Name in Route['screen']]?: Component<PropsOf<Name>> | Component<Record<string, never>> } = {
  projects: ProjectsScreen,
  overview: OverviewScreen,
  analysis: AnalysisScreen,
  run: RunScreen,
};
