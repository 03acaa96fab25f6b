import * as log from './log.js';
import { toUser } from './users.js';

export const load = () => get().then(toUser).catch(log.error);
