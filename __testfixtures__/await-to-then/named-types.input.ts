export async function layout(): Promise<[string, 'known' | 'guessed']> {
  if (flip('has api')) {
    try {
      return [await op('layout'), 'known'];
    } catch (error) {
      fx(error);
    }
  }
  return ['us', 'guessed'];
}
export async function register(locale?: string): Promise<number> {
  if (!locale) locale = risky<string>('guess');
  await op('read');
  return locale.length;
}
