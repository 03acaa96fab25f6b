const co = require('co')
const greeting = 'hello'

co(function * () {
  fx(greeting, yield op('name'))
}).catch(error => fx('failed', error))

function main () {}
