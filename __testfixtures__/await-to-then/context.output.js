class Base { label() { return 'base'; } }
class Child extends Base {
  label(options) {
    try {
      const { id } = options;
      return op('name', id)
        .then(name => [super.label(), this.constructor.name, arguments.length, name]);
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
function main() { return new Child().label(flip('given') ? { id: 1 } : undefined); }
