async function openWindowWhenReady() {
  await app.whenReady();
  registerHandlers();
  openWindow();
}
openWindowWhenReady();
listen();
