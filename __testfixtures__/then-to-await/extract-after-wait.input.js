app.whenReady().then(() => {
  registerHandlers();
  openWindow();
});
listen();
