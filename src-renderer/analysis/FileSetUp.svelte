<!-- What was taken from the dataset's own file, such as its MrBayes block, and what was not. -->
<script lang="ts">
  import { priorInWords } from '../../src-shared/models/distributions';
  import { PRIORS } from '../../src-shared/settings/declarations/priors';
  import { replacedSettings } from '../../src-shared/settings/set-up/file-set-up';
  import {
    declarationOf,
    without,
    type PriorName,
    type SettingName,
    type SettingsRequest,
  } from '../../src-shared/settings/settings';
  import { treePriorName } from '../../src-shared/settings/tree-prior-names';
  import Badge from '../ui/Badge.svelte';
  import Banner from '../ui/Banner.svelte';
  import Card from '../ui/Card.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import type { Draft } from './draft.svelte';

  /** The dataset's own choices start from the file's, so ignoring the file must undo them too. */
  const UNCHOSEN = { partitions: [], excludeTaxa: [], excludeSites: '' } satisfies SettingsRequest;

  let { draft, request, notApplied }: { draft: Draft; request: SettingsRequest; notApplied: string[] } = $props();

  const replaced = $derived(draft.preview.value ? replacedSettings(request, draft.preview.value.settings) : []);
  const rows = $derived(
    (Object.keys(request) as SettingName[]).map((name) => ({ name, text: textOf(name) })).filter(({ text }) => text),
  );

  function textOf(name: SettingName): string {
    const { partitions = [], priors = {}, model } = request;
    if (name === 'partitions')
      return partitions.map((each) => [each.name, each.model ?? model].filter(Boolean).join(': ')).join('; ');
    if (name === 'priors') {
      return (Object.keys(priors) as PriorName[])
        .map((prior) => `${PRIORS[prior].label}: ${priorInWords(priors[prior] ?? '')}`)
        .join('; ');
    }
    if (name === 'treePrior')
      return treePriorName({ treePrior: request.treePrior ?? '', clock: request.clock ?? 'none' });
    const [value, { reportRow, control }] = [request[name], declarationOf(name)];
    if (typeof control === 'object') return control[String(value)];
    return reportRow?.(value)[1] || [value].flat().join(', ');
  }

  function follow(follows: boolean) {
    const undone = Object.entries(UNCHOSEN).filter(([name]) => name in request);
    const rest = without(draft.request, ['fileSetUp', ...undone.map(([name]) => name as SettingName)]);
    draft.request = follows ? rest : { ...rest, ...Object.fromEntries(undone), fileSetUp: 'ignore' };
  }
</script>

<Card title="From the file">
  {#snippet actions()}
    <Checkbox label="Follow the file’s set-up" bind:checked={() => draft.request.fileSetUp !== 'ignore', follow} />
  {/snippet}
  <dl class="facts">
    {#each rows as { name, text } (name)}
      <dt>{declarationOf(name).label}</dt>
      <dd>
        <span class={{ muted: replaced.includes(name) }}>{text}</span>
        {#if replaced.includes(name)}<Badge>Replaced</Badge>{/if}
      </dd>
    {/each}
  </dl>
  {#if notApplied.length > 0}
    <Banner tone="warning" title="Not taken from the file">
      <ul>
        {#each notApplied as text, index (index)}<li>{text}</li>{/each}
      </ul>
    </Banner>
  {/if}
</Card>

<style>
  dd,
  li {
    overflow-wrap: anywhere;
  }
  ul {
    padding-left: 16px;
  }
</style>
