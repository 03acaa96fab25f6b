import { standalone } from '../../driver/standalone.js';

export = standalone('flatten-try');
