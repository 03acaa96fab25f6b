let db;
function connect(connection) {
  db = connection;
}

async function query(sql) {
  return await db.run(sql);
}

function main() {
  const early = query('before').catch(() => fx('not connected'));
  connect({ run: op });
  return Promise.all([early, query('after')]);
}
