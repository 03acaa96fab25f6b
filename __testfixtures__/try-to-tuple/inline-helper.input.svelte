<script>
  async function load() {
    try { await get(); } catch (error) { console.error(error); }
  }
</script>
