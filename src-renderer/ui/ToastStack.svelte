<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Banner from './Banner.svelte';
  import Button from './Button.svelte';
  import { dismiss, toasts } from './toasts.svelte';
</script>

<section aria-label="Messages" aria-live="polite">
  {#each toasts.shown as toast (toast)}
    <div class="toast">
      <Banner tone={toast.tone}>
        {toast.message}
        {#snippet actions()}
          {#if toast.action}
            <Button small onclick={() => dismiss(toast, true)}>{toast.action.label}</Button>
          {/if}
          <Button small variant="ghost" icon={X} label="Dismiss" onclick={() => dismiss(toast)} />
        {/snippet}
      </Banner>
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    right: 16px;
    bottom: 16px;
    z-index: 10;
    display: grid;
    justify-items: end;
    gap: 8px;
    max-width: 520px;
  }
  .toast {
    border-radius: var(--radius);
    box-shadow: var(--shadow);
  }
</style>
