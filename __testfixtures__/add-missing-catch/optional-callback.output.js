function store(note, done) {
  op('store', note).then(saved => {
    done?.(null, saved);
  }).catch(error => {
    if (done) {
      done(error);
    } else {
      console.error(error);
    }
  });
}
const main = () => store('a');
