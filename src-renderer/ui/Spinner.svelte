<script lang="ts">
  let { size = 15 }: { size?: number } = $props();
</script>

<span style:width="{size}px" style:height="{size}px" aria-hidden="true"></span>

<style>
  span {
    display: inline-block;
    flex: none;
    border: 2px solid;
    border-right-color: transparent;
    border-radius: 50%;
    scale: 0.85;
    /* In steps, because every frame drawn is taken from the cores that are sampling. */
    animation: turn 1s steps(8) infinite;
  }
  @keyframes turn {
    to {
      rotate: 360deg;
    }
  }
</style>
