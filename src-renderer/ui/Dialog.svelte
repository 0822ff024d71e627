<!-- A modal form, open for as long as it is rendered. With `confirm` it has that button, and shows what it throws. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { messageOf } from '../ipc.svelte';
  import Banner from './Banner.svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    width?: number;
    confirm?: { label: string; run: () => unknown; danger?: boolean; disabled?: boolean };
    onclose: () => void;
    children: Snippet;
  }

  let { title, width = 440, confirm, onclose, children }: Props = $props();
  let dialog: HTMLDialogElement | undefined = $state();
  let error: string | null = $state(null);
  let busy = $state(false);

  $effect(() => dialog?.showModal());

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    busy = true;
    try {
      await confirm?.run();
      dialog?.close();
    } catch (thrown) {
      error = messageOf(thrown);
    }
    busy = false;
  }
</script>

<dialog bind:this={dialog} aria-label={title} style:width="{width}px" {onclose}>
  <form class="stack" onsubmit={submit}>
    <h2>{title}</h2>
    {@render children()}
    {#if error}<Banner tone="danger">{error}</Banner>{/if}
    <div class="row buttons">
      <Button onclick={() => dialog?.close()}>{confirm ? 'Cancel' : 'Close'}</Button>
      {#if confirm}
        <Button type="submit" variant={confirm.danger ? 'danger' : 'primary'} disabled={busy || confirm.disabled}>
          {confirm.label}
        </Button>
      {/if}
    </div>
  </form>
</dialog>

<style>
  dialog {
    padding: 20px;
    border: 1px solid var(--border);
    border-radius: 10px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: rgb(0 0 0 / 35%);
  }
  h2 {
    font-size: 15px;
  }
  .buttons {
    justify-content: flex-end;
    margin-top: 4px;
  }
</style>
