export const title = () => browser.getTitle().then(title => title.trim());
export const page = async () => {
  const response = await fetch('/');
  return response.text();
};
