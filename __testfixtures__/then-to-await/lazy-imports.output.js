export const routes = [{ path: 'shop', loadChildren: () => import('./shop').then(m => m.ShopModule) }];
export const Cart = lazy(() => import('./cart').then(m => ({ default: m.Cart })));
export const loadChart = async () => {
  const m = await import('./chart');
  return m.Chart;
};
