export function refresh() {
  fetchRows().then(rows => {
    show(rows);
  });
}
