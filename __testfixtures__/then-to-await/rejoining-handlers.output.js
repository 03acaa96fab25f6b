async function main() {
  const [outcome] = await Promise.allSettled([op('load')]);
  let draft;
  if (outcome.status === 'fulfilled') {
    const text = outcome.value;
    draft = await risky('parse', text);
  } else {
    const error = outcome.reason;
    draft = await op('blank', error);
  }
  return fx(draft);
}
