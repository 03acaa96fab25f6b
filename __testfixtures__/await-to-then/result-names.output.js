export const show = load().then((auth) => {
  return Promise.resolve(canViewWebsite(auth)).then((canView) => {
    if (!canView) {
      return null;
    }
    return render();
  });
});
