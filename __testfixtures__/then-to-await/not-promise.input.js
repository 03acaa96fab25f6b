export const title = () => browser.getTitle().then(title => title.trim());
export const page = () => fetch('/').then(response => response.text());
