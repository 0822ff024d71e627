<script lang="ts">
  import { inPlainWords } from '../../src-shared/results/plain-words';
  import { formatCount } from '../../src-shared/text/numbers';
  import { call } from '../ipc.svelte';
  import Banner from '../ui/Banner.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import Loading from '../ui/Loading.svelte';
  import { seekAdvice } from './advice.svelte';
  import type { Draft } from './draft.svelte';

  let { draft, onclose }: { draft: Draft; onclose: () => void } = $props();
  const advice = seekAdvice(() => call('analysis.adviseParticles', draft.message));
  const particles = $derived(advice.value?.particles);
</script>

<Dialog
  title="How many particles?"
  confirm={particles
    ? { label: `Use ${formatCount(particles)}`, run: () => draft.set('particles', particles) }
    : undefined}
  {onclose}
>
  {#if advice.error}
    <Banner tone="danger">{inPlainWords(advice.error)}</Banner>
  {:else if advice.value}
    <Banner tone={particles ? 'info' : 'warning'}>{inPlainWords(advice.value.message)}</Banner>
  {:else}
    <Loading label="Running a pilot…" />
  {/if}
</Dialog>
