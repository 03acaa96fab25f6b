function main() {
  try {
    return { token: risky('parse') };
  } catch (error) {
    fx('no token', error);
  }
  return { token: false };
}
