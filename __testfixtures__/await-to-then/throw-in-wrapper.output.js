const error = 'no store';

function main() {
  try {
    const store = risky('store');
    if (!store) throw new Error(error);
    return Promise.resolve(op('read')).then(result => {
      fx(result);
    });
  } catch (err) {
    return Promise.reject(err);
  }
}
