const load = async id => {
  if (!id) throw new Error('no id');
  if (id === 'none') return null;
  return await op('load', id);
};
const main = async () => [fx('first'), await load(flip('given') && 'id'), flip('more') && await op('more')];
