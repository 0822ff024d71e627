<!-- How the whole tree is rooted and ordered, its scale, and its uncertainty. -->
<script lang="ts">
  import { nodeWithTips } from '../../../src-shared/figures/layout';
  import { hasOwnRoot, rootField, type Taxa } from '../../../src-shared/figures/tree-arrangement';
  import { shownParts } from '../../../src-shared/figures/tree-composition';
  import { isTime, UNIT_NAMES, type TreeUnits } from '../../../src-shared/figures/tree-units';
  import { UNITS, type Unit } from '../../../src-shared/figures/tree-view';
  import type { AnnotatedTree } from '../../../src-shared/trees/annotated-tree';
  import { hasLengths } from '../../../src-shared/trees/tree';
  import Choice from '../controls/Choice.svelte';
  import Measure from '../controls/Measure.svelte';
  import Toggle from '../controls/Toggle.svelte';
  import type { FigureEditor } from '../editor.svelte';

  interface Props {
    editor: FigureEditor;
    /** As it was summarised, and as it is shown. */
    summary: AnnotatedTree;
    tree: AnnotatedTree;
    taxa: Taxa;
    units: TreeUnits;
    /** From another program, and if so whether as one tree, without samples. */
    isImported: boolean;
    isFile: boolean;
  }

  let { editor, summary, tree, taxa, units, isImported, isFile }: Props = $props();
  const view = $derived(editor.view);
  const root = $derived(view[rootField(summary)]);
  const shown = $derived(shownParts(tree, view));
  const ownRoot = $derived(
    isFile
      ? 'As in the file'
      : summary.rooted
        ? 'As inferred'
        : hasOwnRoot(summary)
          ? 'On the run’s outgroup'
          : 'As summarised',
  );
  const rootChoice = $derived.by(() => {
    if (Array.isArray(root)) return 'outgroup';
    return root !== 'automatic' ? root : hasOwnRoot(summary) ? 'original' : 'midpoint';
  });

  const rootNote = $derived.by(() => {
    const outgroup = Array.isArray(root) ? taxa.tipsOf(root) : null;
    if (outgroup?.length === 0) return 'This run has none of the outgroup’s taxa, so it is not rooted on them.';
    if (outgroup && nodeWithTips(tree, outgroup) < 0)
      return 'No branch parts the outgroup from the rest, so the closest is used.';
    if (!summary.rooted)
      return isFile
        ? 'To root on an outgroup, click its branch.'
        : 'These trees are unrooted, so the root is for display only.';
    return tree.rooted
      ? 'The clock gives these trees their root.'
      : 'The clock’s own root is overruled, so heights are not shown.';
  });
  const hasAxis = $derived(shown.heights && view.scale && view.layout === 'rectangular');
  const timeLabel = $derived(units.unit === 'calendar' ? 'year' : `${units.unit} ago`);
  const isFixed = $derived(Boolean(summary.dating?.dateOfPresent));
</script>

<section aria-label="Arrangement">
  <Choice
    label="Root"
    options={[
      ['original', ownRoot],
      ['midpoint', 'Midpoint'],
      ['outgroup', rootChoice === 'outgroup' ? 'Outgroup' : 'Outgroup: click its branch'],
    ]}
    unavailable={['outgroup']}
    value={rootChoice}
    onchange={(choice) => editor.change({ [rootField(summary)]: choice })}
  />
  <p class="muted small note">{rootNote}</p>
  <Choice
    label="Ladderise"
    options={[
      ['down', 'Large clades last'],
      ['up', 'Large clades first'],
      ['none', 'Data order'],
    ]}
    value={view.ladderise}
    onchange={(ladderise) => editor.change({ ladderise, rotated: [] })}
  />
  <Toggle {editor} field="branchLengths" label="Draw branches to scale" possible={hasLengths(tree)} />
</section>

<section aria-label="Scale">
  <Toggle
    {editor}
    field="scale"
    label={tree.rooted && view.layout === 'rectangular' ? 'Axis' : 'Scale bar'}
    possible={shown.toScale}
  />
  <Choice
    label="Unit"
    options={UNITS.map((unit): [Unit, string] => [unit, UNIT_NAMES[unit].label])}
    value={units.unit}
    disabled={!isImported || summary.dating !== undefined}
    onchange={(unit) => editor.change({ unit, youngestTip: unit === 'calendar' ? new Date().getFullYear() : 0 })}
  />
  {#if summary.rooted && isTime(units.unit)}
    <Measure
      label="Youngest tip"
      value={Number(units.youngestTip.toFixed(3))}
      unit={timeLabel}
      disabled={isFixed}
      onchange={(youngestTip) => editor.change({ youngestTip })}
    />
    <Measure
      label="Axis from"
      value={view.squeezeBefore}
      unit={timeLabel}
      empty={{ text: 'The root', run: () => editor.change({ squeezeBefore: null }) }}
      disabled={!hasAxis}
      onchange={(squeezeBefore) => editor.change({ squeezeBefore })}
    />
  {/if}
  {#if units.unit === 'Ma'}
    <Toggle {editor} field="periods" label="Geological periods" possible={hasAxis} />
  {/if}
</section>

{#if summary.rooted || !isFile}
  <section aria-label="Show">
    {#if summary.rooted}
      <Toggle
        {editor}
        field="intervals"
        label="{isTime(units.unit) ? 'Age' : 'Height'} intervals (95% HPD)"
        possible={shown.heights && tree.heightHpd.some(Boolean)}
      />
    {/if}
    {#if summary.dating?.rate}
      <Toggle {editor} field="rates" label="Colour branches by rate" possible={tree.rooted} />
    {/if}
    {#if !isFile}<Toggle {editor} field="overlay" label="Sampled trees" possible={shown.overlay} />{/if}
  </section>
{/if}

<style>
  /* Two lines, whatever it says, so that the controls below stay where they are. */
  .note {
    min-height: 2lh;
  }
</style>
