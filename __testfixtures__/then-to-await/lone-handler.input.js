function play(track) {
  if (!track) throw new Error('No track');
  return fetch(track);
}

button.addEventListener('click', () => {
  play(button.track).catch(error => console.error(error));
});
