import { resolvablePromise } from './promises.js';

export function open() {
  const scene = resolvablePromise();
  fetch('/scene').then(reply => {
    scene.resolve(reply);
  });
  return scene;
}
