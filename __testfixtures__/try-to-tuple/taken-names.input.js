const result = 'ready';
function error(...parts) {
  fx('error', ...parts);
}

async function main() {
  await op('start');
  try {
    const found = await op('probe');
    fx(found, result);
    return { found };
  } catch (e) {
    error('no store', e);
  }
  return { found: false };
}
