<script lang="ts">
  import { chainColour } from '../ui/theme';

  const MOST_NAMED = 8;

  let { chains, unit }: { chains: number[]; unit: string } = $props();
</script>

{#if chains.length > 0}
  <p class="row muted small">
    {unit}
    {#each chains.slice(0, MOST_NAMED) as chain (chain)}
      <span><span class="swatch" style:background={chainColour(chain)}></span>{chain + 1}</span>
    {/each}
    {#if chains.length > MOST_NAMED}… {chains.length}{/if}
  </p>
{/if}

<style>
  .swatch {
    display: inline-block;
    width: 10px;
    height: 3px;
    margin-right: 3px;
    vertical-align: middle;
  }
</style>
