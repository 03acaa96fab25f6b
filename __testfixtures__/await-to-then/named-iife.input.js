function main() {
  (async function greet() {
    fx(await op('name'));
  })().catch(fx);

  (async function count() {
    fx(await Promise.all([1, 2]));
  })();

  (async function poll() {
    fx(await Promise.all([typeof poll]));
  })();
}
