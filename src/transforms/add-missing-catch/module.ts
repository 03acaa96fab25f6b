import { standalone } from '../../driver/standalone.js';

export = standalone('add-missing-catch');
