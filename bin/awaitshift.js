#!/usr/bin/env node
require('../dist/cli/run/lane.js').startEarly();
require('../dist/cli/run/bundle.js').loadBundle().command(process.argv);
