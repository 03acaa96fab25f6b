<script>
  async function load() {
    const [error] = await tryCatch(() => get());
    if (error) {
      console.error(error);
    }
  }

  async function tryCatch(run) {
    try {
      return [null, await run()];
    } catch (error) {
      return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
    }
  }
</script>
