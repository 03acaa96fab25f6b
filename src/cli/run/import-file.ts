// Stays outside the bundle, as code that is run from bytecode cannot use `import()`.
import { pathToFileURL } from 'node:url';

export const importFile = (file: string): Promise<object> => import(pathToFileURL(file).href);
