import { standalone } from '../../driver/standalone.js';

export = standalone('library-to-native');
