export function retry(error) {
  console.warn(error);
  fetch('/retry');
}
