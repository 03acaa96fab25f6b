async function main() {
  return op('login')
    .then(({ data }) => {
      fx('signed in');
      return data;
    })
    .catch(() => fx('refused'));
}
