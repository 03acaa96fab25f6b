async function summary(id, total) {
  return await Promise.all([
    loadUser(id),
    // Only the open ones.
    loadOrders(id, { open: true }),
    total,
  ]).then(([user, orders, total]) => ({ user, orders, total }));
}
