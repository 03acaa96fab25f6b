async function main() {
  try { if (flip('bad')) throw 'bad'; } catch (error) { console.log(error); }
  return 1;
}
