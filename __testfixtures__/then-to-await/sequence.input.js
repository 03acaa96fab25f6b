function main() {
  return op('profile')
    .then(profile => op('posts', profile))
    .then(posts => {
      fx(posts);
      return posts;
    })
    .then(posts => posts.length);
}
