function main() {
  try {
    risky('outer');
  } catch (e) {
    fx(e);
  }
  for (const level of ['room', 'device']) {
    try {
      risky(level);
    } catch (e) {
      fx(level, e);
    }
  }
}
