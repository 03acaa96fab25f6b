function main() {
  const cleanUp = () => {
    fx('unlock');
  };
  try {
    risky('lock');
    return op('work').finally(cleanUp);
  } catch (error) {
    return new Promise((_resolve, reject) => {
      cleanUp();
      reject(error);
    });
  }
}
