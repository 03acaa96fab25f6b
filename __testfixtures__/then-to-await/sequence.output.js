async function main() {
  const profile = await op('profile');
  const posts = await op('posts', profile);
  fx(posts);
  return posts.length;
}
