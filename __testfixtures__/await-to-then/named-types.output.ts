export function layout(): Promise<[string, 'known' | 'guessed']> {
  try {
    const finishLayout = (): [string, 'known' | 'guessed'] => ['us', 'guessed'];
    if (flip('has api')) {
      return Promise.resolve(op('layout'))
        .then<[string, 'known' | 'guessed']>(result => [result, 'known'])
        .catch(error => {
          fx(error);
          return finishLayout();
        });
    }
    return Promise.resolve(finishLayout());
  } catch (error) {
    return Promise.reject(error);
  }
}
export async function register(locale?: string): Promise<number> {
  if (!locale) locale = risky<string>('guess');
  await op('read');
  return locale.length;
}
