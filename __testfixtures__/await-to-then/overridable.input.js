export class Store {
  async clear() {
    await this.onClear();
    cleared();
  }
  async close() {
    await this.#release();
    closed();
  }
  async onClear() {}
  async #release() {}
}
