import { standalone } from '../../driver/standalone.js';

export = standalone('callback-to-await');
