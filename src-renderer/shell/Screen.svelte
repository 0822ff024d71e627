<!-- The screen that the route names. A fault in it is shown in its place, and leaves the rest of the window working. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import { messageOf } from '../ipc.svelte';
  import { navigation } from '../navigation.svelte';
  import { SCREENS } from '../screens';
  import ErrorState from '../ui/ErrorState.svelte';
  import { subjectOf } from './subject';

  let { onfault }: { onfault: (error: unknown) => void } = $props();

  function onerror(error: unknown) {
    console.error(error);
    onfault(error);
  }
</script>

<!-- A keyed list of one, so that a screen keeps its own route, not the next one, until it is gone. -->
{#each [navigation.route] as route (route)}
  {@const { screen, ...props } = route}
  {@const View = SCREENS[screen] as Component<typeof props>}
  {#if subjectOf(route) || !('runId' in route || 'datasetId' in route)}
    <svelte:boundary {onerror}>
      <View {...props} />
      {#snippet failed(error, retry)}
        <ErrorState
          title="This screen could not be shown"
          message="{messageOf(error)} Your project is unharmed. Help → Copy Diagnostics gives what a bug report needs."
          {retry}
        />
      {/snippet}
    </svelte:boundary>
  {/if}
{/each}
