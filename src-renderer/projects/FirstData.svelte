<!-- The three ways to a first dataset. None needs a project to be open. -->
<script lang="ts">
  import { call } from '../ipc.svelte';
  import Button from '../ui/Button.svelte';
  import { openExample, simulateData } from './actions';
</script>

<Button variant="primary" onclick={() => call('shell.chooseData', {})}>Choose a file</Button>
<Button onclick={openExample}>Try an example</Button>
<Button onclick={simulateData}>Simulate data</Button>
