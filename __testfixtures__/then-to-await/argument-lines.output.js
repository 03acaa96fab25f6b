export function start(all, io) {
  async function put() {
    const draft = await io.put(1);
    const post = await io.publish(draft);
    return post.id;
  }
  all.push(
    put(),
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
