// A worker takes longer to load than the whole command does, so the first one starts before the command is loaded.
import { createRequire } from 'node:module';
import { Workers } from '../driver/scheduling/workers.js';
import type * as Main from './main.js';

export function start(argv: readonly string[]): void {
  const workers = new Workers();
  workers.prepare();
  const { main }: typeof Main = createRequire(__filename)('./main.js');
  main(argv, workers);
}
