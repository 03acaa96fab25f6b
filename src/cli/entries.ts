// The two ways into the bundle. Each starts only the modules that it needs.
import type { Entries } from './run/bundle.js';

export const command: Entries['command'] = async (argv) => (await import('./main.js')).main(argv);
export const worker: Entries['worker'] = () => import('./run/worker.js');
