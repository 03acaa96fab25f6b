process.on('SIGUSR1', async () => {
  console.log('reloading');
});
