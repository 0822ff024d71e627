<!-- The prior of one parameter. -->
<script lang="ts">
  import { dirichletMarginal, parseDistribution, splitPrior } from '../../src-shared/models/distributions';
  import { DATING_PRIOR_NAMES } from '../../src-shared/models/prior-names';
  import { PRIORS } from '../../src-shared/settings/declarations/priors';
  import type { PriorName } from '../../src-shared/settings/settings';
  import DistributionField from './DistributionField.svelte';
  import type { Draft } from './draft.svelte';

  const OF_POSITIVE = ['lognormal', 'normal', 'gamma', 'exponential', 'uniform'];
  const OWN_FAMILIES: Partial<Record<PriorName, string[]>> = {
    kappa: [...OF_POSITIVE, 'beta-prime'],
    invariant: ['beta', 'uniform'],
    extinctionFraction: ['beta', 'uniform'],
  };

  let { draft, name, shares }: { draft: Draft; name: PriorName; shares: number | null } = $props();

  const { label, help } = $derived(PRIORS[name]);
  const text = $derived(draft.request.priors?.[name] ?? draft.preview.value?.settings.priors[name] ?? '');
  const canBeFixed = $derived(DATING_PRIOR_NAMES.some((other) => other === name));
  const families = $derived(
    shares ? ['dirichlet'] : [...(OWN_FAMILIES[name] ?? OF_POSITIVE), ...(canBeFixed ? ['fixed'] : [])],
  );

  function read(written: string) {
    if (shares) return dirichletMarginal(written, shares);
    // A fixed value has no curve, and the preview says if it cannot work.
    if (splitPrior(written).name === 'fixed') return undefined;
    return parseDistribution(written, { signed: name === 'growthRate' });
  }

  function set(written: string) {
    const priors = Object.entries({ ...draft.request.priors, [name]: written });
    draft.set('priors', Object.fromEntries(priors.filter(([, prior]) => prior)));
  }

  /** Without its example of what a flag takes. */
  const subject = $derived(help.replace(/, such as .*/, ''));
</script>

<DistributionField
  {label}
  help="{subject}.{shares ? ' The curve is that of the first share.' : ''}"
  {text}
  {families}
  {read}
  resets={draft.request.priors?.[name] !== undefined}
  onchange={set}
/>
