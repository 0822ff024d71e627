<!-- A dataset: its matrix, its statistics and warnings, and what of it new analyses use. -->
<script lang="ts">
  import { call } from '../ipc.svelte';
  import { project } from '../project.svelte';
  import { Query } from '../query.svelte';
  import ErrorState from '../ui/ErrorState.svelte';
  import Loading from '../ui/Loading.svelte';
  import DatasetBody from './DatasetBody.svelte';

  let { datasetId }: { datasetId: number } = $props();
  const record = $derived(project.dataset(datasetId));
  // Correcting the data type replaces the matrix, and with it the fingerprint.
  const fingerprint = $derived(record?.fingerprint);
  const header = new Query(() => (void fingerprint, call('dataset.header', { datasetId })));
</script>

{#if header.error}
  <ErrorState title="This dataset could not be opened" message={header.error} retry={() => header.refresh()} />
{:else if record && header.value}
  {#key header.value}<DatasetBody {record} header={header.value} />{/key}
{:else}
  <Loading label="Opening the dataset…" />
{/if}
