export async function pay() {
  try { await charge(); } catch (error) {
    try { await refund(); } catch (second) { console.error(second); }
    throw error;
  }
}
export async function ship() {
  try {
    await pack();
    try { await send(); } catch { await unpack(); }
  } catch (error) { console.error(error); }
}
