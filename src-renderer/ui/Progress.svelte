<!-- A bar from 0 to 1; null is work of unknown length. -->
<script lang="ts">
  let { label, value }: { label: string; value: number | null } = $props();
  const percent = $derived(value === null ? undefined : Math.round(100 * Math.min(1, value)));
</script>

<div class="track" role="progressbar" aria-label={label} aria-valuenow={percent}>
  <div class={['bar', { unknown: value === null }]} style:width="{percent ?? 100}%"></div>
</div>

<style>
  .track {
    height: 5px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--hover);
  }
  .bar {
    height: 100%;
    background: var(--accent);
  }
  .unknown {
    background: repeating-linear-gradient(115deg, var(--accent) 0 6px, transparent 6px 12px);
    opacity: 0.45;
  }
</style>
