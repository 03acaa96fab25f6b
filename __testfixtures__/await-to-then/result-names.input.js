export const show = load().then(async (auth) => {
  if (!(await canViewWebsite(auth))) return null;
  return render();
});
