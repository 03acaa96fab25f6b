const BASE = 'https://shop.example/api';

function request(path, options) {
  return fetch(`${BASE}${path}`, options)
    .then(response => {
      if (!response.ok) throw new Error(`${path} answered ${response.status}`);
      return response.json();
    });
}

export function getCart(userId) {
  return request(`/users/${userId}`)
    .then(user => request(`/carts/${user.cartId}`))
    // A missing cart is an empty one.
    .catch(error => {
      console.warn(error);
      return { items: [] };
    });
}

export function pay(cart) {
  if (cart.items.length === 0) throw new RangeError('The cart is empty');
  return request('/payments', { method: 'POST', body: JSON.stringify(cart) })
    .then(payment => payment.receipt);
}
