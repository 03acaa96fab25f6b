import logger from './logger.js';

export const ping = () => { fetch('/ping'); };
export const pong = logger => { fetch('/pong'); };
