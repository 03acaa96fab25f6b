export async function size(): Promise<number> {
  const [userError, user] = await tryCatch(() => op('user', { id: 1 }));
  if (userError) {
    const error: any = userError;
    return error.code;
  }
  const [namesError, names] = tryCatchSync<Array<string>>(() => risky('names', ['a']));
  if (namesError) {
    throw namesError;
  }
  return user.id + names.length;
}
export async function narrowed(options: { path?: string }) {
  if (!options.path) return;
  try { await op(options.path); } catch (error) { fx(error); }
}

async function tryCatch<T>(run: () => T | PromiseLike<T>): Promise<[null, T] | [Error, undefined]> {
  try {
    return [null, await run()];
  } catch (error) {
    return [(error as Error) || Object.assign(new Error('Failed with a falsy value'), { cause: error }), undefined];
  }
}

function tryCatchSync<T>(run: () => T): [null, T] | [Error, undefined] {
  try {
    return [null, run()];
  } catch (error) {
    return [(error as Error) || Object.assign(new Error('Failed with a falsy value'), { cause: error }), undefined];
  }
}
