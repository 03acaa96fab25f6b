export function later() {
  return op('a').catch(error => { fx(error); }).then(name => () => name);
}
export function hoisted() {
  return op('a').catch(() => { return 'b'; }).then(name => { function read() { return name; } return read; });
}
