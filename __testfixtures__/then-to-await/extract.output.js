const store = { fetchSettings: () => op('settings'), readTheme: () => op('theme') };

class Panel {
  constructor() {
    const loadSettings = async () => {
      this.settings = await store.fetchSettings();
      return op('render');
    };
    this.ready = loadSettings();
  }
}

function main() {
  async function loadTheme() {
    try {
      const theme = await store.readTheme();
      await fx('painted', theme);
    } catch (error) {
      console.error(error);
    }
  }
  loadTheme();
  fx('placeholder');
  return new Panel().ready;
}
