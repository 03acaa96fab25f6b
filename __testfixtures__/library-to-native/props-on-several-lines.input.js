const Bluebird = require('bluebird');

async function summary(id, total) {
  return await Bluebird.props({
    user: loadUser(id),
    // Only the open ones.
    orders: loadOrders(id, { open: true }),
    total,
  });
}
