const get = async () => 1;
async function load() {
  // eslint-disable-next-line camelcase
  let user_row;
  try {
    // eslint-disable-next-line no-await-in-loop
    user_row = await get();
  } catch (e) {
    user_row = null;
  }
  return user_row;
}
