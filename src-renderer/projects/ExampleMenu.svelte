<!-- Adds one of the simulated examples, each ready for Run. It needs no project to be open. -->
<script lang="ts">
  import { EXAMPLE_KINDS, type ExampleKind } from '../../src-shared/simulation/example-kinds';
  import { call } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import Menu from '../ui/Menu.svelte';

  const WORDING: Record<ExampleKind, { label: string; help: string }> = {
    single: { label: 'One gene', help: 'Twelve species, for a first tree' },
    partitioned: { label: 'A partitioned study', help: 'Three genes, each with its own model and rate' },
    dated: { label: 'A dated study', help: 'A virus sampled over twenty years' },
  };

  async function open(kind: ExampleKind) {
    await call('project.provide', { name: 'Example' });
    const { id } = await call('dataset.example', { kind });
    go({ screen: 'dataset', datasetId: id });
  }
</script>

<Menu text label="Try an example" items={EXAMPLE_KINDS.map((kind) => ({ ...WORDING[kind], run: () => open(kind) }))} />
