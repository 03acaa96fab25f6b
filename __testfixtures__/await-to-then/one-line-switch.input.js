async function main () {
  switch (flip('early')) { case true: return; default: fx('late') }
  await op('a')
}
