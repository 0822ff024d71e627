/** The design tokens, for canvases. An effect that reads one runs again when the theme changes. */
import { MediaQuery } from 'svelte/reactivity';

const CHAIN_COLOURS = 8;

const darkTheme = new MediaQuery('(prefers-color-scheme: dark)');

export function token(name: `--${string}`): string {
  void darkTheme.current;
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

export const chainColour = (chain: number): string => token(`--chain-${chain % CHAIN_COLOURS}`);
