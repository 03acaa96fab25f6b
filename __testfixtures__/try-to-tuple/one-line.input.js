async function main() { let x, y; try { x = await op('x'); y = await op('y'); } catch (e) { throw e; } return [x, y]; }
