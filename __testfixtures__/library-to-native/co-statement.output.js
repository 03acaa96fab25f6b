const greeting = 'hello'

async function run () {
  fx(greeting, await op('name'))
}
run().catch(error => fx('failed', error))

function main () {}
