<!-- Where in each name its date lies. -->
<script lang="ts">
  import { SETTINGS } from '../../src-shared/settings/settings';
  import type { Draft } from '../analysis/draft.svelte';
  import Field from '../ui/Field.svelte';

  const PLACES = { guess: 'Find them for me', end: 'At the end', start: 'At the start' };
  const LAST_FIELD = { separator: '_', field: '-1' };

  let { draft }: { draft: Draft } = $props();
  const pattern = $derived(draft.get('datesInNames') ?? '');
  const place = $derived(pattern in PLACES ? null : fieldIn(pattern));

  /** Either part may be empty or wrong, which the preview then refuses. */
  function fieldIn(text: string) {
    const colon = text.lastIndexOf(':');
    return { separator: text.slice(0, colon), field: text.slice(colon + 1) };
  }

  function setField(change: Partial<typeof LAST_FIELD>) {
    const { separator, field } = { ...LAST_FIELD, ...place, ...change };
    draft.set('datesInNames', `${separator}:${field}`);
  }
</script>

<div>
  <Field label={SETTINGS.datesInNames.label}>
    <select
      value={place ? '' : pattern}
      onchange={({ currentTarget: { value } }) => (value ? draft.set('datesInNames', value) : setField({}))}
    >
      {#each Object.entries(PLACES) as [value, text] (value)}<option {value}>{text}</option>{/each}
      <option value="">In a field</option>
    </select>
  </Field>
  {#if place}
    <Field label="Separator">
      <input value={place.separator} onchange={({ currentTarget }) => setField({ separator: currentTarget.value })} />
    </Field>
    <Field label="Field" help="−1 is the last.">
      <input
        type="number"
        value={place.field}
        onchange={({ currentTarget }) => setField({ field: currentTarget.value })}
      />
    </Field>
  {/if}
</div>

<style>
  div {
    display: grid;
    grid-auto-columns: 84px;
    grid-auto-flow: column;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }
</style>
