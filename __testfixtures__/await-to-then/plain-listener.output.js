process.on('SIGUSR1', () => {
  console.log('reloading');
});
