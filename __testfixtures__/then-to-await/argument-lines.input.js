export function start(all, io) {
  all.push(
    io
      .put(1)
      .then((draft) => io.publish(draft))
      .then((post) => post.id),
  );
  return all;
}
export async function show(io) {
  render(
    await io
      .put(1)
      .then((draft) => io.publish(draft))
      .then((post) => post.id),
    2,
  );
}
