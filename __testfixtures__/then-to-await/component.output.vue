<template><p @click="load">{{ a.then(b) }}<br></p></template>
<script>
export default {
  computed: {
    user() { return get().then(user => user.name); },
  },
  methods: {
    async load() {
      const user = await get();
      this.name = user.name;
    },
  },
};
</script>
<style>p { color: red; }</style>
