async function save() {
  let id;
  try {
    id = await op('save');
  } catch (error) {
    return fx('not saved', error);
  }
  return risky('announce', id);
}
async function check() {
  try {
    await op('check');
  } catch (error) {
    fx(error);
    return;
  }
  await fx('passed');
}
async function main() {
  let draft;
  try {
    draft = await op('load');
  } catch (error) {
    await op('blank');
    return check();
  }
  await save(draft);
  return check();
}
