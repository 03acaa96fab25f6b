async function ask() {
  return op('ask', { text: () => op('text') });
}
async function main() {
  let answer;
  try {
    const reply = await ask();
    answer = await reply.text();
  } catch {
    answer = 'none';
  }
  return fx(answer);
}
