async function main() {
  const reply = await op('reply', { ok: flip('ok'), json: () => op('body') });
  const body = reply.ok ? await reply.json() : null;
  return fx(body);
}
