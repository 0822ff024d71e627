import { untrack } from 'svelte';
import { call } from '../ipc.svelte';
import { Query } from '../query.svelte';

/** Asks once for advice that takes a while, and frees the workers if its dialog is closed first. */
export function seekAdvice<Advice>(ask: () => Promise<Advice>): Query<Advice> {
  $effect(() => () => void call('analysis.cancelAdvice', {}));
  return new Query(() => untrack(ask));
}
