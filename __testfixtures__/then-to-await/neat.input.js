const api = { getOrder: () => op('order'), getInvoice: order => op('invoice', order) };
let current;

function bill(isFree) {
  if (isFree) return Promise.resolve('free');
  return api
    .getOrder()
    .then(order => api.getInvoice(order).then(invoice => ({ order, invoice })))
    .then(({ order, invoice }) => op('send', [order, invoice]))
    .then(receipt => { // keep it for the page
      current = receipt;
    });
}

function select() {
  return op('pick').then(choice => {
    current = choice;
    fx(current);
  });
}

async function main() {
  await op('login');
  await Promise.resolve().then(() => select());
  return bill(flip('free'));
}
