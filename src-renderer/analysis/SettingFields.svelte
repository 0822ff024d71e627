<!-- The settings of one section of the form, each in the control that its declaration names. -->
<script lang="ts">
  import type { DatasetType } from '../../src-shared/data/dataset';
  import type { Group } from '../../src-shared/settings/setting';
  import { declarationOf } from '../../src-shared/settings/settings';
  import ConstraintsField from './ConstraintsField.svelte';
  import type { Draft } from './draft.svelte';
  import { offeredSettings } from './form';
  import LinkField from './LinkField.svelte';
  import ModelField from './ModelField.svelte';
  import PartitionsField from './PartitionsField.svelte';
  import PlainField from './PlainField.svelte';
  import PriorField from './PriorField.svelte';
  import TaxaField from './TaxaField.svelte';
  import TreePriorField from './TreePriorField.svelte';

  let { section, draft, dataType, taxa }: { section: Group; draft: Draft; dataType: DatasetType; taxa: string[] } =
    $props();
</script>

{#each offeredSettings(section, draft, dataType) as name (name)}
  {@const { control } = declarationOf(name)}
  {#if control === 'model'}
    <ModelField {draft} {dataType} />
  {:else if control === 'partitions'}
    <PartitionsField {draft} />
  {:else if name === 'link'}
    <LinkField {draft} />
  {:else if control === 'treePrior'}
    <TreePriorField {draft} />
  {:else if name === 'constraints'}
    <ConstraintsField {draft} {taxa} />
  {:else if control === 'taxa'}
    <TaxaField {draft} {name} {taxa} />
  {:else if control === 'priors'}
    {#each draft.preview.value?.priors ?? [] as prior (prior.name)}
      <PriorField {draft} name={prior.name} shares={prior.shares} />
    {:else}
      {#if draft.preview.value}<p class="muted">The model estimates nothing but the tree.</p>{/if}
    {/each}
  {:else}
    <PlainField {draft} {name} />
  {/if}
{/each}
