<!-- The tree prior's text, `name:values`, as a choice of kind and a field for its values. -->
<script lang="ts">
  import Field from '../ui/Field.svelte';
  import type { Draft } from './draft.svelte';
  import { TREE_PRIOR_NAMES } from './vocabulary';

  const ESTIMATED = 'Estimated';
  const VALUES: Record<string, { label: string; help: string; placeholder?: string } | undefined> = {
    'gamma-dirichlet': { label: 'Shape, rate', help: 'Of the gamma prior on the tree’s length.' },
    exponential: { label: 'Rate', help: 'Of each branch’s exponential prior.' },
    coalescent: { label: 'Rate', help: 'At which each pair of lineages merges.', placeholder: ESTIMATED },
    yule: { label: 'Rate', help: 'At which each lineage splits.', placeholder: ESTIMATED },
    uniform: { label: 'Longest wait', help: 'Between one merge and the next.', placeholder: ESTIMATED },
  };

  let { draft }: { draft: Draft } = $props();
  const [kind, values = ''] = $derived(draft.get('treePrior')?.split(':') ?? ['']);
  const look = $derived(VALUES[kind]);
</script>

<div>
  <Field label="Tree prior" help="Clock trees have a root and level tips; unrooted ones assume less.">
    <select value={kind} onchange={({ currentTarget }) => draft.set('treePrior', currentTarget.value)}>
      {#each Object.entries(TREE_PRIOR_NAMES) as [value, name] (value)}<option {value}>{name}</option>{/each}
    </select>
  </Field>
  {#if look}
    <Field label={look.label} help={look.help}>
      <input
        value={values}
        placeholder={look.placeholder ?? 'Default'}
        onchange={({ currentTarget: { value } }) =>
          draft.set('treePrior', value.trim() ? `${kind}:${value.replaceAll(' ', '')}` : kind)}
      />
    </Field>
  {/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 3fr 2fr;
    gap: 16px;
  }
</style>
