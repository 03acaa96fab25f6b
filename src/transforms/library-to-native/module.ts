import { asJscodeshiftModule } from '../../engine/jscodeshift.js';
import { transform } from './index.js';

export = asJscodeshiftModule(transform);
