let db;
function connect(connection) {
  db = connection;
}

function query(sql) {
  return new Promise(resolve => resolve(db.run(sql)));
}

function main() {
  const early = query('before').catch(() => fx('not connected'));
  connect({ run: op });
  return Promise.all([early, query('after')]);
}
