<!-- The tree prior's text, `name:values`, as a choice of kind and a field for its values. -->
<script lang="ts">
  import { DATED_PRIORS, datedFamilyOf } from '../../src-shared/models/dating/dated-priors';
  import { needsDating, TREE_PRIORS } from '../../src-shared/models/priors/tree-priors';
  import { isDatedRun } from '../../src-shared/settings/dating';
  import { SETTINGS } from '../../src-shared/settings/settings';
  import { UNDATED_PRIOR_NAMES } from '../../src-shared/settings/tree-prior-names';
  import Field from '../ui/Field.svelte';
  import type { Draft } from './draft.svelte';

  const ESTIMATED = 'Estimated';

  /** Better words than the names of a tree prior's values. */
  const WORDING: Record<string, { label: string; help: string; placeholder?: string } | undefined> = {
    'gamma-dirichlet': {
      label: 'Shape, rate',
      help: 'Of the gamma prior on the tree’s length.',
    },
    exponential: { label: 'Rate', help: 'Of each branch’s exponential prior.' },
    coalescent: { label: 'Rate', help: 'At which each pair of lineages merges.', placeholder: ESTIMATED },
    yule: { label: 'Rate', help: 'At which each lineage splits.', placeholder: ESTIMATED },
    skyline: { label: 'Groups', help: 'How many sizes the population may have had.', placeholder: '5' },
    uniform: {
      label: 'Longest wait',
      help: 'Between one merge and the next.',
      placeholder: ESTIMATED,
    },
  };

  let { draft }: { draft: Draft } = $props();
  const [kind, values = ''] = $derived(draft.get('treePrior')?.split(':') ?? ['']);
  const isDated = $derived(isDatedRun({ clock: draft.get('clock') }));
  const datedFamily = $derived(isDated || needsDating(kind) ? datedFamilyOf(kind) : undefined);
  const valueNames = $derived(
    datedFamily
      ? [datedFamily.valueName ?? []].flat()
      : (TREE_PRIORS.find(({ name }) => name === kind)?.valueNames ?? []),
  );
  /** Yule's is in both tables, and is listed as what it would be. */
  const undated = $derived(TREE_PRIORS.filter(({ name }) => !isDated || !datedFamilyOf(name)));
  const dated = $derived(DATED_PRIORS.filter(({ name }) => isDated || needsDating(name)));
  const wording = $derived(WORDING[kind]);
</script>

<div>
  <Field label={SETTINGS.treePrior.label} help="Clock and dated trees have a root; unrooted ones assume less.">
    <select value={kind} onchange={({ currentTarget }) => draft.set('treePrior', currentTarget.value)}>
      {#each undated as { name, rooted } (name)}
        <option value={name}>{rooted ? 'Clock' : 'Unrooted'}: {UNDATED_PRIOR_NAMES[name] ?? name}</option>
      {/each}
      {#each dated as { name, label } (name)}<option value={name}>Dated: {label}</option>{/each}
    </select>
  </Field>
  {#if valueNames.length > 0}
    <Field label={wording?.label ?? valueNames.join(', ')} help={wording?.help}>
      <input
        value={values}
        placeholder={wording?.placeholder ?? 'Default'}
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
