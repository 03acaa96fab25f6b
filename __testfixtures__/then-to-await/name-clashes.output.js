const item = 'module';
const getItem = () => op('item');
async function main() {
  var total = 0;
  const item2 = await op('first', item);
  var total2 = [item2];
  const item3 = await getItem(total2);
  return { item: item3, total };
}
