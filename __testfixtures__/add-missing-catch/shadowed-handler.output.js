import logger from './logger.js';

export const ping = () => { fetch('/ping').catch(error => logger.error(error)); };
export const pong = logger => { fetch('/pong'); };
