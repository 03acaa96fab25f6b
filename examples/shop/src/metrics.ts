import { appendFile, readFile } from 'node:fs/promises';

const LOG = 'visits.log';
let writers = 0;

export function recordVisit(path: string): Promise<number> {
  writers++;
  return appendFile(LOG, `${path}\n`)
    .then(() => readFile(LOG, 'utf8'))
    .then(log => log.split('\n').length - 1)
    .finally(() => {
      writers--;
    });
}

export const isIdle = (): boolean => writers === 0;
