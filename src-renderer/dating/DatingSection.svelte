<!-- What turns an analysis into a dated one. It stays folded until there is something in it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { isDatedRun } from '../../src-shared/settings/dating';
  import type { Draft } from '../analysis/draft.svelte';
  import PlainField from '../analysis/PlainField.svelte';
  import Card from '../ui/Card.svelte';
  import Fold from '../ui/Fold.svelte';
  import Calibrations from './Calibrations.svelte';
  import TipDates from './TipDates.svelte';

  let { draft, taxa }: { draft: Draft; taxa: string[] } = $props();

  const isDated = $derived(isDatedRun({ clock: draft.get('clock') }));
  let open = $state(false);
  $effect(() => {
    if (isDated) untrack(() => (open = true));
  });
</script>

<Fold title="Dating" note="tip dates, calibrations and the clock" bind:open>
  {#if open}
    <!-- The names are fetched apart from the preview, and may come after it. -->
    {#if taxa.length > 0}
      <Card title="Tip dates" note="For samples from different times"><TipDates {draft} {taxa} /></Card>
      <Card title="Calibrations" note="Ages run back from the youngest tip"><Calibrations {draft} {taxa} /></Card>
    {/if}
    <Card title="Clock" note="Its priors are under Advanced">
      <div class="pair">
        <PlainField {draft} name="clock" />
        <PlainField {draft} name="timeUnit" />
      </div>
    </Card>
  {/if}
</Fold>

<style>
  .pair {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 16px;
  }
</style>
