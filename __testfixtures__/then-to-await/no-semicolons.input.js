function main () {
	fx('start')
	return op('list', [1, 2]).then(list => {
		[list].forEach(item => fx(item))
		;[3].forEach(item => fx(item))
		return list
	})
}
