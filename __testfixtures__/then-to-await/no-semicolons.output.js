async function main () {
	fx('start')
	const list = await op('list', [1, 2])
	;[list].forEach(item => fx(item))
	;[3].forEach(item => fx(item))
	return list
}
