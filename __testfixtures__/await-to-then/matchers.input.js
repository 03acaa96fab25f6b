test('refuses an empty cart', async () => {
  await expect(checkOut([])).rejects.toThrow('empty');
  await expect(checkOut([1])).resolves.not.toBeNull();
});
