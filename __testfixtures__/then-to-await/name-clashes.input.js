const item = 'module';
const getItem = () => op('item');
function main() {
  var total = 0;
  return op('first', item)
    .then(item => { var total = [item]; return getItem(total); })
    .then(item => ({ item, total }));
}
