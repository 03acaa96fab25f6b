async function main() {
  const body = await op('reply', { ok: flip('ok'), json: () => op('body') }).then(reply => {
    if (reply.ok) {
      return reply.json();
    }
    return null;
  });
  return fx(body);
}
