function main() {
  let seat;
  return op('seat')
    .then(found => {
      seat = found;
      return op('hold', seat).then(() => found);
    })
    .then(held => op('pay', [seat, held]))
    .catch(error => {
      throw error;
    });
}
