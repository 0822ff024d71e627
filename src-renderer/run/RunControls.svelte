<!-- What can be done to a run in its present state. -->
<script lang="ts">
  import ChevronsRight from '@lucide/svelte/icons/chevrons-right';
  import Network from '@lucide/svelte/icons/network';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { isResumable, type RunRecord } from '../../src-shared/contracts/project';
  import ExportButton from '../exports/ExportButton.svelte';
  import { call } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import Button from '../ui/Button.svelte';
  import ExtendDialog from './ExtendDialog.svelte';

  let { run }: { run: RunRecord } = $props();
  let extending = $state(false);

  const steer = (action: 'pause' | 'resume' | 'stop') => () => call(`run.${action}`, { runId: run.id });
  const isSampling = $derived(run.state === 'queued' || run.state === 'running');
</script>

{#if isSampling || isResumable(run.state)}
  <Button
    icon={Square}
    title="End the run, and make its tree and verdict from what it has sampled"
    onclick={steer('stop')}
  >
    Finish with samples so far
  </Button>
  <!-- Last, since it comes to lie where Run was clicked, and a second click there must end nothing. -->
  <span class="toggle">
    {#if isSampling}
      <Button
        icon={Pause}
        title="Resume it later, even after quitting, and it reaches the same result"
        onclick={steer('pause')}
      >
        Pause, keep progress
      </Button>
    {:else}
      <Button icon={Play} variant="primary" onclick={steer('resume')}>Resume</Button>
    {/if}
  </span>
{/if}
{#if run.state === 'finished'}
  {#if run.settings}<Button icon={ChevronsRight} onclick={() => (extending = true)}>Extend</Button>{/if}
  <ExportButton runId={run.id} />
  {#if run.taxa.length > 0}
    <Button icon={Network} variant="primary" onclick={() => go({ screen: 'tree', runId: run.id })}>View tree</Button>
  {/if}
{/if}

{#if extending}<ExtendDialog {run} onclose={() => (extending = false)} />{/if}

<style>
  /* Resume takes the very place of Pause. */
  .toggle {
    display: grid;
    min-width: 180px;
  }
</style>
