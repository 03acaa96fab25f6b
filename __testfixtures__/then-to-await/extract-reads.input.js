export function submit(id) {
  api.getUser(id).then(user => {
    saveUser(user);
  });
  refresh().catch(error => {
    console.error(error);
  });
  spin();
}

export function search(term) {
  const movies = fetchItems('movie', term).then(found => {
    addSection(found);
  });
  const episodes = fetchItems('episode', term).then(found => {
    addSection(found);
  });
  return Promise.all([movies, episodes]);
}
