// Which `emit` runs which listener. They are matched by the event's name, on any emitter. One whose name is unknown may be any event of its emitter.
import { argumentsOf, callOf, type CallPath, isCall, type Path, receiverOf } from '../../syntax/shapes.js';
import { cautionsFor } from '../names/cautions.js';
import { closure } from '../reach.js';
import { identityOf, inGroup, membersIn, projectIndex } from '../values/by-name.js';
import { originsOf } from '../values/origins.js';
import { passedFor } from './callers.js';
import { allUses, SURE, valueNode } from './graph.js';

/** All that the code shows `value` may be, also through the parameters of a wrapper such as `subscribe(topic, listener)`. */
const valuesOf = (value: Path | undefined): Path[] =>
  value ? [...closure(value, (one) => originsOf(one).flatMap((origin) => [origin, ...passedFor(origin)]))] : [];

const eventsOf = (call: CallPath): string[] =>
  valuesOf(argumentsOf(call)[0]).flatMap((value) => (value.is('StringLiteral') ? value.node.value : []));

/** The call of `method`, or those of what `bind` makes of it. */
function callsOf(method: Path): CallPath[] {
  const call = callOf(method);
  const uses = call ? [] : allUses(valueNode(method), SURE);
  return call ? [call] : uses.flatMap(({ kind, path }) => (kind === 'called' && isCall(path) ? path : []));
}

const emittersOf = (emitter: Path | undefined): string[] => (emitter ? originsOf(emitter).map(identityOf) : []);

/** The calls of a method, by event. Those whose event the code does not show are by emitter. */
const callsNamed = projectIndex('reads', (program, name) =>
  membersIn(program)
    .get(name)
    .flatMap((method) =>
      callsOf(method).flatMap((call) => {
        const events = eventsOf(call);
        return (events.length > 0 ? events : emittersOf(method.get('object'))).map((key) => [key, call] as const);
      }),
    ),
);

const callsLike = (call: CallPath, methods: readonly string[]): CallPath[] =>
  [...eventsOf(call), ...emittersOf(receiverOf(call))]
    .flatMap((key) => methods.flatMap((name) => inGroup(callsNamed(call, name), key, call)))
    .filter(isCall);

/** For `bus.on('order', listener)`: the project's calls of `emit('order')`. */
export const emitsFor = (listening: CallPath): CallPath[] => callsLike(listening, ['emit']);

/** For `bus.emit('order')`: the project's listeners of that event. */
export const listenersFor = (emit: CallPath): Path[] =>
  callsLike(emit, cautionsFor('subscription'))
    .flatMap((listening) => valuesOf(argumentsOf(listening)[1]))
    .filter((listener) => listener.is('Function'));
