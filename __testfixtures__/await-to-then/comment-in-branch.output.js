function main() {
  try {
    if (flip('preflight')) {
      // It needs no login.
    } else {
      return authenticated().then(isAuthenticated => {
        if (!isAuthenticated) {
          fx('refused');
          // The client tries again.
        }
      });
    }
    return Promise.resolve();
  } catch (error) {
    return Promise.reject(error);
  }
}

function authenticated() {
  return new Promise(resolve => resolve(op('session', flip('known'))));
}
