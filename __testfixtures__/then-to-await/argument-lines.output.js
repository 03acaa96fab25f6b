export function start(all, io) {
  async function publishDraft() {
    const draft = await io.put(1);
    const post = await io.publish(draft);
    return post.id;
  }
  all.push(
    publishDraft(),
  );
  return all;
}
export async function show(io) {
  const draft = await io.put(1);
  const post = await io.publish(draft);
  const id = post.id;
  render(
    id,
    2,
  );
}
