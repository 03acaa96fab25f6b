export async function load() {
  try {
    const user = await get(); // may be slow
    // only the active ones
    /*
     * Kept as it is.
     */
    check(user);

    return await /** @type {string} */ (user.key);
    // checked
  } catch (error) {
    // nothing to report
  }
}
