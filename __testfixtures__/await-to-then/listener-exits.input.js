function main() {
  [1, 0].forEach(async (id) => {
    if (!risky(id)) {
      return;
    }
    if (id > 0) {
      await op('load');
    }
  });

  [2].forEach(async (id) => {
    await op(id);
  });
}
