export async function ship() {
  try {
    await pack();
  } catch (error) {
    console.error(error);
    return;
  }

  try { await send(); } catch { await unpack(); }
}
