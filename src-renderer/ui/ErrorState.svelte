<!-- Fills a space whose content could not be had. -->
<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Button from './Button.svelte';
  import EmptyState from './EmptyState.svelte';

  let { title, message, retry }: { title: string; message: string; retry?: () => unknown } = $props();
</script>

<EmptyState icon={CircleAlert} {title}>
  <span role="alert">{message}</span>
  {#snippet actions()}
    {#if retry}<Button onclick={retry}>Try again</Button>{/if}
  {/snippet}
</EmptyState>
