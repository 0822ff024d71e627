<script lang="ts">
  import { call } from '../ipc.svelte';
  import { Query } from '../query.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import NameDialog from '../ui/NameDialog.svelte';

  let { onclose }: { onclose: () => void } = $props();
  let elsewhere = $state(false);
  const recent = new Query(() => call('project.recent', {}));
</script>

<NameDialog
  title="New project"
  name="Untitled"
  help="One file, which holds your data, runs and trees. It is saved as you work, in {recent.value?.folder ?? '…'}."
  action="Create"
  onname={(name) => call('project.create', { name, elsewhere })}
  {onclose}
>
  <Checkbox label="Choose another folder" bind:checked={elsewhere} />
</NameDialog>
