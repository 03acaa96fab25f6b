export function load() {
  return get() // may be slow
    // only the active ones
    .then(user => {
      /*
       * Kept as it is.
       */
      check(user);

      return /** @type {string} */ (user.key);
    }) // checked
    .catch(() => {
      // nothing to report
    });
}
