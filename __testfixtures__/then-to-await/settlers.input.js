function later() {
  return new Promise((resolve, reject) => {
    setTimeout(() => {
      op('fade').then(resolve, reject);
    }, 0);
  });
}

function restore(isCancelled) {
  if (isCancelled) return Promise.reject({ cancelled: true });
  return op('restore').then(view => fx(view));
}

function main() {
  return restore(flip('cancelled')).then(later);
}
