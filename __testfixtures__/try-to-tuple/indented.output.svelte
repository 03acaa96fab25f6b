<script>
  import { get } from './api.js';
  import { tryCatch } from './try-catch.js';

  async function load() {
    const [error] = await tryCatch(() => get());
    if (error) {
      console.error(error);
    }
  }
</script>
<template lang="pug">
  +if("count < 3")
</template>
