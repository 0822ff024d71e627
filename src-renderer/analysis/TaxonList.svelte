<!-- Some of the taxa, added to by name. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from '../ui/Button.svelte';
  import Field from '../ui/Field.svelte';

  interface Props {
    label: string;
    help?: string;
    /** What stands for no taxa. */
    none: string;
    taxa: string[];
    chosen: string[];
    onchange: (chosen: string[]) => void;
    /** What stands beside the list. */
    children?: Snippet;
  }

  let { label, help, none, taxa, chosen, onchange, children }: Props = $props();
  const others = $derived.by(() => {
    const taken = new Set(chosen);
    return taxa.filter((taxon) => !taken.has(taxon));
  });

  function add(control: HTMLSelectElement) {
    onchange([...chosen, control.value]);
    control.value = '';
  }
</script>

<Field {label} {help}>
  <div class="row">
    <select class="grow" onchange={({ currentTarget }) => add(currentTarget)}>
      <option value="" hidden>{chosen.length > 0 ? 'Add another…' : none}</option>
      {#each others as taxon (taxon)}<option value={taxon}>{taxon}</option>{/each}
    </select>
    {@render children?.()}
  </div>
  {#if chosen.length > 0}
    <div class="row chosen">
      {#each chosen as taxon, index (index)}
        <Button small icon={X} label="Remove {taxon}" onclick={() => onchange(chosen.toSpliced(index, 1))}>
          {taxon}
        </Button>
      {/each}
    </div>
  {/if}
</Field>

<style>
  .chosen {
    flex-wrap: wrap;
    gap: 4px;
    max-height: 120px;
    overflow: auto;
  }
</style>
