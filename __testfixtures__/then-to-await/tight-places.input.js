export function pick(kind) {
    switch (kind) {
        case "a":
            return getA().then(a => show(a));
    }
    if (kind) return getB().then(b => { show(b) });
    else return getC().catch(function (error) { report(`failed:
  ${error}`); });
}
export const api = { ["by" + "id"](id) { return get(id).then(user => user.name); } };
