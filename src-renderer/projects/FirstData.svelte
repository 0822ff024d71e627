<!-- The three ways to a first dataset. None needs a project to be open. -->
<script lang="ts">
  import { call } from '../ipc.svelte';
  import Button from '../ui/Button.svelte';
  import { simulateData } from './actions';
  import ExampleMenu from './ExampleMenu.svelte';
</script>

<Button variant="primary" onclick={() => call('shell.chooseData', {})}>Choose a file</Button>
<ExampleMenu />
<Button onclick={simulateData}>Simulate data</Button>
