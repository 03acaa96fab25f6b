export async function pick(kind) {
    switch (kind) {
        case "a": {
            const a = await getA();
            return show(a);
        }
    }
    if (kind) {
        const b = await getB();
        show(b);
    }
    else {
        try {
            return await getC();
        } catch (error) {
            report(`failed:
  ${error}`);
        }
    }
}
export const api = { async ["by" + "id"](id) {
    const user = await get(id);
    return user.name;
} };
