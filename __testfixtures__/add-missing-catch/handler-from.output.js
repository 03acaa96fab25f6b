import { send } from './send.js';
import { report as report2 } from '../lib/errors.js';

export function submit(report) {
  send(report).then(() => close()).catch(error => report2(error));
  fetch('/ping').catch(error => report2(error));
}
