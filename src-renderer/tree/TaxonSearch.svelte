<!-- Finds taxa by any part of their names. Enter goes from one to the next. -->
<script lang="ts">
  import { nameKey } from '../../src-shared/text/names';
  import { onCommand } from '../ipc.svelte';

  interface Props {
    taxa: readonly string[];
    /** What the figure calls them. */
    labels: readonly string[];
    found: number[];
    onvisit: (tip: number) => void;
  }

  let { taxa, labels, found = $bindable(), onvisit }: Props = $props();
  let input: HTMLInputElement;
  let text = $state('');
  let place = $state(0);
  const folded = (name: string) => nameKey(name).toLowerCase();

  function visit(next: number) {
    if (found.length === 0) return;
    place = (next + found.length) % found.length;
    onvisit(found[place]);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== 'Enter') return;
    // In a dialog, Enter would also confirm it.
    event.preventDefault();
    visit(place + (event.shiftKey ? -1 : 1));
  }

  function search() {
    const wanted = folded(text.trim());
    found =
      wanted === '' ? [] : [...taxa.keys()].filter((tip) => folded(`${taxa[tip]}\0${labels[tip]}`).includes(wanted));
    visit(0);
  }

  onCommand('find', () => {
    input.focus();
    input.select();
  });
</script>

<input
  bind:this={input}
  bind:value={text}
  type="search"
  placeholder="Find a taxon"
  aria-label="Find a taxon"
  oninput={search}
  {onkeydown}
/>
<span class="muted small" role="status">
  {#if found.length > 0}{place + 1} of {found.length}{:else if text.trim()}No match{/if}
</span>

<style>
  input {
    width: 170px;
  }
</style>
