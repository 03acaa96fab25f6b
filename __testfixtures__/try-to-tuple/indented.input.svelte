<script>
  import { get } from './api.js';

  async function load() {
    try { await get(); } catch (error) { console.error(error); }
  }
</script>
<template lang="pug">
  +if("count < 3")
</template>
