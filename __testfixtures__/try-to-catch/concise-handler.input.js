export async function save(board) {
  try {
    const saved = await fetch(board);
    return saved.ok;
  } catch (error) {
    return false;
  }
}
