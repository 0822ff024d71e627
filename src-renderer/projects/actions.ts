/** A way to a first dataset that needs no project to be open. */
import { call } from '../ipc.svelte';
import { go } from '../navigation.svelte';

export async function simulateData(): Promise<void> {
  await call('project.provide', { name: 'Simulations' });
  go({ screen: 'simulate' });
}
