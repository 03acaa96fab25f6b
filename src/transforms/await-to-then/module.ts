import { standalone } from '../../driver/standalone.js';

export = standalone('await-to-then');
