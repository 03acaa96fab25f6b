const api = { getOrder: () => op('order'), getInvoice: order => op('invoice', order) };
let current;

async function bill(isFree) {
  if (isFree) return 'free';
  const order = await api.getOrder();
  const invoice = await api.getInvoice(order);
  const receipt = await op('send', [order, invoice]);
  // keep it for the page
  current = receipt;
}

async function select() {
  current = await op('pick');
  fx(current);
}

async function main() {
  await op('login');
  await select();
  return bill(flip('free'));
}
