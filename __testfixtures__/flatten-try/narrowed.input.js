export async function ship() {
  try {
    await pack();
    try { await send(); } catch { await unpack(); }
  } catch (error) { console.error(error); }
}
