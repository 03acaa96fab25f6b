import { standalone } from '../../driver/standalone.js';

export = standalone('try-to-tuple');
