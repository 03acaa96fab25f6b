import { send } from './send.js';

export function submit(report) {
  send(report).then(() => close());
  fetch('/ping');
}
