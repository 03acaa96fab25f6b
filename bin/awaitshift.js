#!/usr/bin/env node
require('../dist/bundles/command.js').main(process.argv);
