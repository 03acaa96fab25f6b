function main() {
  [1, 0].forEach((id) => {
    try {
      if (!risky(id)) {
        return;
      }
      if (id > 0) {
        return Promise.resolve(op('load'));
      }
    } catch (error) {
      return Promise.reject(error);
    }
  });

  [2].forEach((id) => Promise.resolve(op(id)));
}
