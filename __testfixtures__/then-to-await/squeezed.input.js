const limit = 3;
function load() { return get(limit).then(show).catch(error => { report(error); }) }
