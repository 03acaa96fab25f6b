function store(note, done) {
  op('store', note).then(saved => {
    done?.(null, saved);
  });
}
const main = () => store('a');
