function main() {
  const cleanUp = () => {
    fx('unlock');
  };
  try {
    risky('lock');
    return op('work').finally(cleanUp);
  } catch (error) {
    return new Promise(() => {
      cleanUp();
      throw error;
    });
  }
}
