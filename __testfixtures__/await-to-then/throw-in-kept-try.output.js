function main() {
  try { if (flip('bad')) throw 'bad'; } catch (error) { console.log(error); }
  return Promise.resolve(1);
}
