async function main() {
  await op('send', await op('token')).catch(error => { fx(error); });
  await op('store', JSON.parse(flip('bad') ? '{' : '1')).catch(error => { fx(error); });
  return 'done';
}
