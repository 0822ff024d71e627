<!-- The calibrations, and what the priors imply together for their ages. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { Calibration } from '../../src-shared/models/dating/calibrations';
  import type { Draft } from '../analysis/draft.svelte';
  import { asFamily, isFilledIn } from '../analysis/prior-text';
  import Button from '../ui/Button.svelte';
  import CalibrationEditor from './CalibrationEditor.svelte';
  import ImpliedAges from './ImpliedAges.svelte';

  let { draft, taxa }: { draft: Draft; taxa: string[] } = $props();

  const saved = $derived(draft.get('calibrations') ?? []);
  /** A new one joins the analysis once it has a prior. */
  let unfinished = $state.raw<Calibration | null>(null);
  const rows = $derived(unfinished ? [...saved, unfinished] : saved);

  function replace(index: number, calibration: Calibration | null) {
    if (index === saved.length) {
      const isReady = calibration !== null && isFilledIn(calibration.prior);
      unfinished = isReady ? null : calibration;
      if (isReady) draft.set('calibrations', [...saved, calibration]);
    } else draft.set('calibrations', calibration ? saved.with(index, calibration) : saved.toSpliced(index, 1));
  }
</script>

{#each rows as calibration, index (index)}
  <CalibrationEditor {draft} {calibration} {taxa} onchange={(changed) => replace(index, changed)} />
{/each}
<div class="row">
  <Button
    icon={Plus}
    disabled={unfinished !== null}
    onclick={() => (unfinished = { name: `Clade ${saved.length + 1}`, taxa: [], prior: asFamily('lognormal') })}
  >
    Add a calibration
  </Button>
</div>
{#if saved.length > 0 && !draft.preview.error}<ImpliedAges {draft} calibrations={saved} />{/if}
