#!/usr/bin/env node
require('../dist/cli/run/lane.js').startEarly();
require('../dist/cli/main.js').main(process.argv);
