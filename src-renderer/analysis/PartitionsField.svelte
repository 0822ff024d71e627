<!-- This analysis's partitions. They start as those chosen on the dataset, which changes here leave alone. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import type { Partition } from '../../src-shared/settings/settings';
  import Button from '../ui/Button.svelte';
  import type { Draft } from './draft.svelte';
  import SettingRows from './SettingRows.svelte';

  const COLUMNS = { name: 'Name', sites: 'Sites, such as 1-300\\3', model: 'The main model' };

  let { draft }: { draft: Draft } = $props();
  const partitions = $derived(draft.get('partitions') ?? []);

  function edit(index: number, field: keyof Partition, text: string) {
    const edited = { ...partitions[index], [field]: text.trim() };
    const { name, sites, model } = edited;
    draft.set(
      'partitions',
      partitions.with(index, { name: name || `part${index + 1}`, sites, ...(model && { model }) }),
    );
  }

  const add = () => draft.set('partitions', [...partitions, { name: `part${partitions.length + 1}`, sites: '' }]);
</script>

<SettingRows name="partitions">
  {#snippet action()}<Button small icon={Plus} onclick={add}>Add a partition</Button>{/snippet}
  {#each partitions as partition, index (index)}
    <div class="row">
      {#each ['name', 'sites', 'model'] as const as field (field)}
        <input
          class="grow"
          aria-label="Partition {index + 1}: {field}"
          placeholder={COLUMNS[field]}
          value={partition[field]}
          onchange={({ currentTarget }) => edit(index, field, currentTarget.value)}
        />
      {/each}
      <Button
        variant="ghost"
        icon={X}
        label="Remove {partition.name}"
        onclick={() => draft.set('partitions', partitions.toSpliced(index, 1))}
      />
    </div>
  {/each}
</SettingRows>
