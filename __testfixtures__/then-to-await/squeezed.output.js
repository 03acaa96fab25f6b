const limit = 3;
async function load() {
  try {
    const result = await get(limit);
    return await show(result);
  } catch (error) {
    report(error);
  }
}
