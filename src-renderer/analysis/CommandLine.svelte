<!-- The same analysis as a command, for those who ask to see it. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import type { DatasetRecord } from '../../src-shared/contracts/project';
  import { commandLineFor } from '../../src-shared/exports/command-line';
  import type { PriorName, Settings } from '../../src-shared/settings/settings';
  import Button from '../ui/Button.svelte';
  import Card from '../ui/Card.svelte';
  import { copy } from '../ui/toasts.svelte';

  let { settings, dataset, priors }: { settings: Settings; dataset: DatasetRecord; priors?: PriorName[] } = $props();
  const file = $derived(dataset.sources.length === 1 ? dataset.sources[0] : undefined);
  const shell = navigator.userAgent.includes('Windows') ? 'cmd' : 'posix';
  const command = $derived(commandLineFor(settings, file, priors, shell));
  let isShown = $state(false);
</script>

<Card title="Command line">
  {#snippet actions()}
    <Button small variant="ghost" aria-expanded={isShown} onclick={() => (isShown = !isShown)}>
      {isShown ? 'Hide' : 'Show'}
    </Button>
    <Button small icon={Copy} onclick={() => copy(command, 'the command')}>Copy</Button>
  {/snippet}
  <p class="muted small">
    To repeat this analysis in a terminal.{file || !isShown
      ? ''
      : ' Export the dataset, and give that file in place of FILE.'}
  </p>
  <code hidden={!isShown}>
    {#each command.split(/(?= --)/) as option, index (index)}<span>{option}</span>{/each}
  </code>
</Card>

<style>
  code:not([hidden]) {
    display: flex;
    flex-wrap: wrap;
    column-gap: 1ch;
    padding: 8px 10px;
    border-radius: var(--radius);
    background: var(--sunken);
    overflow-wrap: anywhere;
  }
</style>
