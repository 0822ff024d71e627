<!-- The groups that every tree must have. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { Constraint } from '../../src-shared/models/priors/constraints';
  import Button from '../ui/Button.svelte';
  import type { Draft } from './draft.svelte';
  import SettingRows from './SettingRows.svelte';
  import NamedClade from './NamedClade.svelte';

  let { draft, taxa }: { draft: Draft; taxa: string[] } = $props();

  const saved = $derived(draft.get('constraints') ?? []);
  /** One without taxa is no part of the analysis, and stands last. */
  let empty = $state.raw<Constraint | null>(null);
  const rows = $derived(empty ? [...saved, empty] : saved);

  function keep(all: Constraint[]) {
    empty = all.find((each) => each.taxa.length === 0) ?? null;
    draft.set(
      'constraints',
      all.filter((each) => each.taxa.length > 0),
    );
  }

  const add = () => (empty = { name: `Group ${saved.length + 1}`, taxa: [] });
</script>

<SettingRows name="constraints">
  {#snippet action()}<Button small icon={Plus} disabled={empty !== null} onclick={add}>
      Add a constraint
    </Button>{/snippet}
  {#each rows as clade, index (index)}
    <NamedClade
      {draft}
      {clade}
      {taxa}
      none="Choose taxa…"
      onchange={(change) => keep(rows.with(index, { ...clade, ...change }))}
      onremove={() => keep(rows.toSpliced(index, 1))}
    />
  {/each}
</SettingRows>
