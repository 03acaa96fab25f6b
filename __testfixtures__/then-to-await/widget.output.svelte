<script lang="ts">
  import { onMount } from 'svelte';
  let name: string;
  onMount(async () => {
    const user = await get();
    name = user.name;
  });
  onMount(() => {
    if (!name) return () => stop();
    get().then(user => { name = user.name; });
  });
</script>
{#if a < b}<p title="<script>">{name}</p>{/if}
<style lang="scss">$gap: 1px; p { margin: $gap; }</style>
