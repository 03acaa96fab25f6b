const item = 'module';
const getItem = () => op('item');
async function main() {
  var total = 0;
  const opItem = await op('first', item);
  var nextTotal = [opItem];
  const nextItem = await getItem(nextTotal);
  return { item: nextItem, total };
}
