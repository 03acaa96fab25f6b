export function retry(error) {
  console.warn(error);
  fetch('/retry').catch(err => console.error(err));
}
