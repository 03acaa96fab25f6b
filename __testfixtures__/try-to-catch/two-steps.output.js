async function ask() {
  return op('ask', { text: () => op('text') });
}
async function main() {
  const answer = await ask()
    .then(reply => reply.text())
    .catch(() => 'none');
  return fx(answer);
}
