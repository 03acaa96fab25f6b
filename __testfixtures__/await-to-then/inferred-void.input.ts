declare function op(name: string): Promise<number>;

export async function save() {
  await op('save');
}

export async function load(): Promise<void> {
  await op('load');
}
