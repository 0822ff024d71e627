/** Ways to a first dataset that need no project to be open. */
import { call } from '../ipc.svelte';
import { go } from '../navigation.svelte';

export async function simulateData(): Promise<void> {
  await call('project.provide', { name: 'Simulations' });
  go({ screen: 'simulate' });
}

export async function openExample(): Promise<void> {
  await call('project.provide', { name: 'Example' });
  const { id } = await call('dataset.example', {});
  go({ screen: 'dataset', datasetId: id });
}
