test('refuses an empty cart', () => {
  return expect(checkOut([])).rejects.toThrow('empty')
    .then(() => expect(checkOut([1])).resolves.not.toBeNull());
});
