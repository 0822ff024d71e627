<!-- Where the tips' dates come from, how they were read, and whether they tell time. -->
<script lang="ts">
  import { readDateTable } from '../../src-shared/data/dates/date-table';
  import { describePattern } from '../../src-shared/data/dates/name-pattern';
  import type { Draft } from '../analysis/draft.svelte';
  import PlainField from '../analysis/PlainField.svelte';
  import Button from '../ui/Button.svelte';
  import { attempt } from '../ui/toasts.svelte';
  import DatePlace from './DatePlace.svelte';
  import ListField from './ListField.svelte';
  import RootToTip from './RootToTip.svelte';

  let { draft, taxa }: { draft: Draft; taxa: string[] } = $props();

  const inNames = $derived(Boolean(draft.get('datesInNames')));
  const isListed = $derived(Boolean(draft.get('tipDates')?.length));
  const preview = $derived(draft.preview.error ? undefined : draft.preview.value);
  let chooser: HTMLInputElement | undefined = $state();

  async function readTable(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (!file) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    input.value = '';
    draft.set('tipDates', readDateTable(bytes, file.name, taxa));
  }

  function clear() {
    draft.set('datesInNames', '');
    draft.set('tipDates', []);
    draft.set('dateFormat', undefined);
  }
</script>

<div class="row">
  <Button aria-pressed={inNames} onclick={() => draft.set('datesInNames', inNames ? '' : 'guess')}>
    From the names
  </Button>
  <Button onclick={() => chooser?.click()}>From a table…</Button>
  <input
    bind:this={chooser}
    type="file"
    hidden
    aria-label="Table of dates"
    onchange={({ currentTarget }) => attempt(() => readTable(currentTarget))}
  />
  {#if inNames || isListed}<Button variant="ghost" onclick={clear}>Remove the dates</Button>{/if}
</div>

{#if inNames || isListed}
  <div class="pair">
    {#if inNames}<DatePlace {draft} />{/if}
    <PlainField {draft} name="dateFormat" />
  </div>
  {#if inNames && preview?.settings.datesInNames}
    <p class="small muted">Read from {describePattern(preview.settings.datesInNames)}. A date below overrides it.</p>
  {/if}
  <ListField {draft} name="tipDates" />
  {#if preview?.signal}
    <RootToTip signal={preview.signal} taxa={taxa.filter((taxon) => !preview.settings.excludeTaxa.includes(taxon))} />
  {/if}
{/if}

<style>
  .pair {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 16px;
  }
</style>
