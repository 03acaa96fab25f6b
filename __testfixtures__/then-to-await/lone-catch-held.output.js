function install(name) {
  if (!name) throw new Error('no name');
  return op(name);
}

async function main() {
  await install(risky('name')).catch(error => {
    fx('failed', error);
    throw new Error('not installed');
  });
}
