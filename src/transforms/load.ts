// Each transform is in the folder of its name. It brings in the parser, so it is loaded when first asked for.
import { createRequire } from 'node:module';
import type { Transform } from '../engine/transform.js';
import type { TransformName } from './catalogue.js';

const load = createRequire(__filename);

export function loadTransform(name: TransformName): Transform {
  const { transform }: { transform: Transform } = load(`./${name}/index.js`);
  return transform;
}
