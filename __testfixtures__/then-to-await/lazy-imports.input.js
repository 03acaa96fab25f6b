export const routes = [{ path: 'shop', loadChildren: () => import('./shop').then(m => m.ShopModule) }];
export const Cart = lazy(() => import('./cart').then(m => ({ default: m.Cart })));
export const loadChart = () => import('./chart').then(m => m.Chart);
