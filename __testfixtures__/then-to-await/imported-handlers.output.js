import * as log from './log.js';
import { toUser } from './users.js';

export const load = async () => {
  try {
    const result = await get();
    return await toUser(result);
  } catch (error) {
    return log.error(error);
  }
};
