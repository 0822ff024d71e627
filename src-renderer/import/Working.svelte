<!-- The progress of an import or a simulation, with a way to stop it. -->
<script lang="ts">
  import { call, listen } from '../ipc.svelte';
  import Button from '../ui/Button.svelte';
  import Progress from '../ui/Progress.svelte';

  let { label }: { label: string } = $props();
  let progress: { fraction: number | null; label?: string } = $state.raw({ fraction: null });

  listen('dataset.progress', (latest) => void (progress = latest));
</script>

<div class="stack">
  <p class="truncate" role="status">{progress.label ?? label}…</p>
  <Progress {label} value={progress.fraction} />
  <Button onclick={() => call('dataset.cancel', {})}>Cancel</Button>
</div>

<style>
  div {
    width: min(360px, 80%);
    margin: 26vh auto 0;
    text-align: center;
  }
  div :global(button) {
    align-self: center;
  }
</style>
