function save() {
  return op('save').then(id => risky('announce', id), error => fx('not saved', error));
}
async function check() {
  await op('check').then(() => fx('passed'), error => { fx(error); });
}
function main() {
  return op('load').then(draft => save(draft), () => op('blank')).then(check);
}
