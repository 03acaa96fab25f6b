function later() {
  return new Promise((resolve, reject) => {
    setTimeout(async () => {
      try {
        const result = await op('fade');
        resolve(result);
      } catch (error) {
        reject(error);
      }
    }, 0);
  });
}

async function restore(isCancelled) {
  if (isCancelled) return Promise.reject({ cancelled: true });
  const view = await op('restore');
  return fx(view);
}

async function main() {
  await restore(flip('cancelled'));
  return later();
}
