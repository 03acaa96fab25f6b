<template><p @click="load">{{ a.then(b) }}<br></p></template>
<script>
export default {
  computed: {
    user() { return get().then(user => user.name); },
  },
  methods: {
    load() {
      return get().then(user => {
        this.name = user.name;
      });
    },
  },
};
</script>
<style>p { color: red; }</style>
