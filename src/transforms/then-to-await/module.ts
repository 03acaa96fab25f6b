import { standalone } from '../../driver/standalone.js';

export = standalone('then-to-await');
