class Feed {
  constructor() {
    this.name = 'feed';
    this.show = this.show.bind(this);
  }
  show(posts) { return fx(this.name, posts); }
  unbound(posts) { return fx(typeof this, posts); }
  async load() {
    try {
      const posts = await op('posts');
      const result = await this.show(posts);
      return await fx('shown', result);
    } catch (error) {
      return console.error(error);
    }
  }
  broken() { return op('posts').then(this.unbound); }
}
const tag = name => value => fx(name, value);
async function main() {
  const feed = new Feed();
  const result = await feed.load();
  const value = await tag('first')(result);
  return feed.broken(value);
}
