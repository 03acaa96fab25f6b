const store = { fetchSettings: () => op('settings'), readTheme: () => op('theme') };

class Panel {
  constructor() {
    this.ready = store.fetchSettings().then(settings => {
      this.settings = settings;
      return op('render');
    });
  }
}

function main() {
  store
    .readTheme()
    .then(theme => fx('painted', theme))
    .catch(error => console.error(error));
  fx('placeholder');
  return new Panel().ready;
}
