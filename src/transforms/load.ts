// Each transform is in the folder of its name. It brings in the parser, so it is loaded when first asked for.
import type { Transform } from '../engine/transform.js';
import type { TransformName } from './catalogue.js';

export function loadTransform(name: TransformName): Transform {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- The bundler follows no other form of a computed load.
  const { transform }: { transform: Transform } = require(`./${name}/index.js`);
  return transform;
}
