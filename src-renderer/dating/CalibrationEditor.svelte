<!-- One calibration: its clade, and the prior of its age. -->
<script lang="ts">
  import { calibrationPrior, type Calibration } from '../../src-shared/models/dating/calibrations';
  import DistributionField from '../analysis/DistributionField.svelte';
  import type { Draft } from '../analysis/draft.svelte';
  import NamedClade from '../analysis/NamedClade.svelte';

  interface Props {
    draft: Draft;
    calibration: Calibration;
    taxa: string[];
    /** Null removes it. */
    onchange: (calibration: Calibration | null) => void;
  }

  let { draft, calibration, taxa, onchange }: Props = $props();
  const change = (part: Partial<Calibration>) => onchange({ ...calibration, ...part });
</script>

<div role="group" aria-label="Calibration {calibration.name}">
  <NamedClade
    {draft}
    clade={calibration}
    {taxa}
    none="The root, or choose taxa…"
    onchange={change}
    onremove={() => onchange(null)}
  />
  <DistributionField
    label="Prior of its age"
    of={calibration.name}
    help="For a fossil, take a lognormal with the fossil’s age as its offset."
    text={calibration.prior}
    families={['lognormal', 'normal', 'gamma', 'exponential', 'uniform']}
    shifts
    read={(prior) => calibrationPrior({ ...calibration, prior })}
    onchange={(prior) => change({ prior })}
  />
</div>

<style>
  div {
    display: grid;
    gap: 8px;
    padding-bottom: 10px;
    border-bottom: 1px solid var(--border);
  }
</style>
