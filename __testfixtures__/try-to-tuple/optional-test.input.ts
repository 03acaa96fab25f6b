declare function save(image: string): Promise<void>;
export async function update(data: { image?: string }) {
  if (data.image?.startsWith('data:')) {
    try {
      await save(data.image);
    } catch (error) {
      console.error(error);
    }
  }
}
export async function rename(data: { a?: { b: string; c: string } }) {
  if (data.a?.b.length) {
    try {
      await save(data.a.c);
    } catch (error) {
      console.error(error);
    }
  }
}
