export async function save(board) {
  return await fetch(board)
    .then(saved => saved.ok)
    .catch(() => false);
}
