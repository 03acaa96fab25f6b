class Base { label() { return 'base'; } }
class Child extends Base {
  async label({ id }) {
    const name = await op('name', id);
    return [super.label(), this.constructor.name, arguments.length, name];
  }
}
function main() { return new Child().label(flip('given') ? { id: 1 } : undefined); }
