<!-- Whether to trust a run, with each condition and its figures. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import type { RunFigures } from '../../src-shared/contracts/ipc/runs';
  import { isActive, type RunRecord } from '../../src-shared/contracts/project';
  import { inPlainWords } from '../../src-shared/results/plain-words';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import Advice from './Advice.svelte';
  import { paceOf } from './live.svelte';

  /** The table of parameters and the Splits tab have these. */
  const LISTED_BELOW = /^Imprecise (?:support values|means):/;

  interface Props {
    run: RunRecord;
    figures: RunFigures;
    /** While the pointer is on the controls below, the end of a run changes only the headline. */
    holdStill: boolean;
  }

  let { run, figures, holdStill }: Props = $props();
  let showAll = $state(false);

  // A run's end is known a moment before its final figures are.
  const { converged, imprecise, headline, criteria } = $derived(
    (run.state === 'finished' && run.verdict) || figures.verdict,
  );
  const isUnderWay = $derived(isActive(run.state));
  let hasReasons = $state(untrack(() => !isUnderWay));
  $effect.pre(() => {
    if (isUnderWay || !holdStill) hasReasons = !isUnderWay;
  });
  const shown = $derived(criteria.filter(({ met }) => showAll || (hasReasons && !met)));
  const remarks = $derived(
    !hasReasons || figures.verdict.headline !== headline
      ? []
      : figures.warnings.filter(
          (text) =>
            text !== headline && !LISTED_BELOW.test(text) && !criteria.some(({ detail }) => text.includes(detail)),
        ),
  );

  // The sampler words its doubts for a run that has ended; in one that goes on, they only mean that it is early.
  const headlineSoFar = $derived(
    paceOf(run).status?.doubts.length
      ? 'Not converged so far: it is too early to tell.'
      : headline.replace(imprecise ? /,.*/ : ':', imprecise ? ' so far, but not yet converged.' : ' so far:'),
  );

  const hasAdvice = $derived(
    hasReasons && run.state === 'finished' && (!converged || figures.splits[0]?.byChain.length === 1),
  );

  const plain = (text: string) => inPlainWords(text, run.columns);
</script>

<Banner
  tone={isUnderWay || imprecise ? 'info' : converged ? 'success' : 'warning'}
  oneLine={!hasReasons}
  title={plain(isUnderWay ? headlineSoFar : headline)}
>
  <ul>
    {#each shown as { name, met, detail }, index (index)}
      {@const Icon = met ? Check : X}
      <li>
        <Icon size={14} color="var(--{met ? 'success' : 'warning'})" role="img" aria-label={met ? 'Met' : 'Not met'} />
        <span><span class="muted">{name}.</span> {plain(detail)}</span>
      </li>
    {/each}
    {#each remarks as remark, index (index)}
      <!-- What was said of the input has been seen before the run, and may list many names. -->
      {@const isCut = !showAll && run.warnings.includes(remark)}
      <li><span class={{ truncate: isCut }} title={isCut ? remark : undefined}>{plain(remark)}</span></li>
    {/each}
    {#if imprecise?.splits.length && hasReasons}<li>
        The Splits tab lists the imprecise support values, with their margins.
      </li>{/if}
  </ul>
  {#if hasAdvice && run.settings && run.datasetId !== null}
    <Advice {run} settings={run.settings} datasetId={run.datasetId} />
  {/if}
  {#snippet actions()}
    <Button small variant="ghost" aria-expanded={showAll} onclick={() => (showAll = !showAll)}>
      {showAll ? 'Hide checks' : 'Show all checks'}
    </Button>
  {/snippet}
</Banner>

<style>
  ul {
    padding: 0;
  }
  li {
    display: flex;
    gap: 6px;
    margin-top: 3px;
  }
  li :global(svg) {
    margin-top: 2px;
  }
</style>
