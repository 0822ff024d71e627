/** The component for each route. */
import type { Component } from 'svelte';
import type { Route } from './navigation.svelte';
import OverviewScreen from './projects/OverviewScreen.svelte';
import ProjectsScreen from './projects/ProjectsScreen.svelte';

type PropsOf<Name> = Omit<Extract<Route, { screen: Name }>, 'screen'>;

export const SCREENS: { [Name in Route['screen']]?: Component<PropsOf<Name>> | Component<Record<string, never>> } = {
  projects: ProjectsScreen,
  overview: OverviewScreen,
};
