declare function op(name: string): Promise<number>;

export function save() {
  return Promise.resolve(op('save')).then<void>(() => undefined);
}

export function load(): Promise<void> {
  return Promise.resolve(op('load')).then(() => undefined);
}
