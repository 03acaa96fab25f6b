const store = { fetchSettings: () => op('settings'), readTheme: () => op('theme') };

class Panel {
  constructor() {
    const fetchSettings = async () => {
      this.settings = await store.fetchSettings();
      return op('render');
    };
    this.ready = fetchSettings();
  }
}

function main() {
  async function readTheme() {
    try {
      const theme = await store.readTheme();
      await fx('painted', theme);
    } catch (error) {
      console.error(error);
    }
  }
  readTheme();
  fx('placeholder');
  return new Panel().ready;
}
