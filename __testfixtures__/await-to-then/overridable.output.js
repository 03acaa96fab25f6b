export class Store {
  clear() {
    return Promise.resolve(this.onClear()).then(() => {
      cleared();
    });
  }
  close() {
    return this.#release().then(() => {
      closed();
    });
  }
  onClear() {
    return Promise.resolve();
  }
  #release() {
    return Promise.resolve();
  }
}
