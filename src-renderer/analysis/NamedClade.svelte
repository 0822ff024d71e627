<!-- A calibration's or a constraint's name and taxa. They are picked from a list or on a tree. -->
<script lang="ts">
  import Network from '@lucide/svelte/icons/network';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Button from '../ui/Button.svelte';
  import Field from '../ui/Field.svelte';
  import CladeDialog from './CladeDialog.svelte';
  import type { Draft } from './draft.svelte';
  import TaxonList from './TaxonList.svelte';

  interface Clade {
    name: string;
    taxa: string[];
  }

  interface Props {
    draft: Draft;
    clade: Clade;
    taxa: string[];
    /** What stands for no taxa. */
    none: string;
    onchange: (change: Partial<Clade>) => void;
    onremove: () => void;
  }

  let { draft, clade, taxa, none, onchange, onremove }: Props = $props();
  let picking = $state(false);
  const choose = (chosen: string[]) => onchange({ taxa: chosen });
</script>

<div>
  <Field label="Name">
    <input
      value={clade.name}
      onchange={({ currentTarget }) => onchange({ name: currentTarget.value.trim() || clade.name })}
    />
  </Field>
  <TaxonList label="Clade" {none} {taxa} chosen={clade.taxa} onchange={choose}>
    <Button icon={Network} onclick={() => (picking = true)}>Pick on a tree…</Button>
    <Button variant="ghost" icon={Trash} label="Remove {clade.name}" onclick={onremove} />
  </TaxonList>
</div>

{#if picking}<CladeDialog {draft} members={clade.taxa} onpick={choose} onclose={() => (picking = false)} />{/if}

<style>
  div {
    display: grid;
    grid-template-columns: 170px minmax(0, 1fr);
    gap: 8px;
  }
</style>
