class Feed {
  constructor() {
    this.name = 'feed';
    this.show = this.show.bind(this);
  }
  show(posts) { return fx(this.name, posts); }
  unbound(posts) { return fx(typeof this, posts); }
  load() { return op('posts').then(this.show).then(fx.bind(null, 'shown')).catch(console.error); }
  broken() { return op('posts').then(this.unbound); }
}
const tag = name => value => fx(name, value);
function main() {
  const feed = new Feed();
  return feed.load().then(tag('first')).then(value => feed.broken(value));
}
