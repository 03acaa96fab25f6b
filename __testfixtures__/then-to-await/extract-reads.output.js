export function submit(id) {
  async function loadAndSaveUser() {
    const user = await api.getUser(id);
    saveUser(user);
  }
  loadAndSaveUser();
  refresh().catch(error => {
    console.error(error);
  });
  spin();
}

export function search(term) {
  async function loadItems() {
    const found = await fetchItems('movie', term);
    addSection(found);
  }
  const movies = loadItems();
  async function loadEpisodes() {
    const found = await fetchItems('episode', term);
    addSection(found);
  }
  const episodes = loadEpisodes();
  return Promise.all([movies, episodes]);
}
