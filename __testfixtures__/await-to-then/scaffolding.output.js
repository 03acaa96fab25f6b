export async function check(request) {
  const token = request.headers.token;
  try {
    return verify(token).admin;
  } catch {
    return false;
  }
}

export async function update(name) {
  const client = connect();
  try {
    await client.send(JSON.parse(name));
  } catch (error) {
    report(error);
  }
}

export function health() {
  return fetch('/status').then(status => ({ status }));
}

it('adds', () => {
  expect(add(1, 2)).toBe(3);
});
