<!-- Fills a space while its content is fetched. It shows only after a moment, so that quick answers do not flicker. -->
<script lang="ts">
  import Spinner from './Spinner.svelte';

  let { label }: { label: string } = $props();
</script>

<div class="row muted" role="status"><Spinner />{label}</div>

<style>
  div {
    flex: 1;
    justify-content: center;
    height: 100%;
    padding: 32px;
    animation: appear 0.2s steps(1) backwards;
  }
  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
</style>
