async function main() {
  if (flip('preflight')) {
    // It needs no login.
  } else if (!(await authenticated())) {
    fx('refused');
    // The client tries again.
  }
}

async function authenticated() {
  return await op('session', flip('known'));
}
