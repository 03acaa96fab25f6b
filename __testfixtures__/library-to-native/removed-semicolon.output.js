const options = {}

;[1, 2].forEach(n => fx(n, options));
const main = async function () {
  return await op('a');
};
