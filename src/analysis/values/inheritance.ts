// Which objects an owner gets its properties from, and which definitions of a name it therefore has.
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import { child, isCall, isMember, keyName } from '../../syntax/shapes.js';
import { exportsOf, specifierOf } from '../modules/exports.js';
import { closure } from '../reach.js';
import { projectContextOf } from '../project-context.js';
import { identityOf, inGroup, projectIndex } from './by-name.js';
import { ANYONE, definitionsIn, groupOf, looseDefinitions, ownDefinitions } from './definitions.js';
import {
  ancestryOf,
  instancesOf,
  isInstanceOwner,
  isMergedElsewhere,
  localOwnerOf,
  ownerOfDefinition,
} from './owners.js';

export interface Lookup {
  readonly definitions: readonly Path[];
  /** It may also be any other property of that name: its object, or one that this inherits from, is unknown. */
  readonly isOpen: boolean;
}

interface Inheritance {
  /** The owners that `origin` may be. Nothing among them stands for an unknown one. */
  readonly ownersOf: (origin: Path) => (Path | undefined)[];
  /** `owner`, and all that it gets properties from. */
  readonly lineageOf: (owner: Path) => Set<Path | undefined>;
  /** Through `this`, the object may be of a subclass. */
  readonly definitionsOf: (owner: Path, name: string, isThroughThis: boolean) => Lookup;
}

/** A base class is a value, and a value may be an inherited property. So `originsOf` is passed in: an import would make a circle. */
export function inheritanceBy(
  originsOf: (path: Path) => readonly Path[],
  isNothing: (origin: Path) => boolean,
): Inheritance {
  function ownersOf(origin: Path): (Path | undefined)[] {
    if (origin.is('Program')) return [origin];
    const maker = origin.is('NewExpression')
      ? origin.get('callee')
      : keyName(origin.node) === 'prototype' && child(origin, 'object');
    if (maker) return originsOf(maker).map(instancesOf);
    const self = origin.is('Super') ? origin.findParent(({ parent }) => t.isClassBody(parent)) : undefined;
    if (self) return parentsOf(ownerOfDefinition(self) ?? self);
    return [origin.is('Identifier') || isMember(origin) ? undefined : localOwnerOf(origin)];
  }

  /** The owners that `owner` inherits from. */
  function parentsOf(owner: Path): (Path | undefined)[] {
    if (owner.is('Program'))
      return exportsOf(owner).stars.map((star) => projectContextOf(owner).resolve(specifierOf(star) ?? ''));
    const { bases, prototypes } = ancestryOf(owner);
    const classes = bases
      .flatMap(originsOf)
      .map((base) => (base.is('Class') || base.is('Function') ? base : undefined));
    return [
      ...(isInstanceOwner(owner) ? classes.map((base) => base && instancesOf(base)) : classes),
      ...prototypes
        .flatMap(originsOf)
        .filter((origin) => !isNothing(origin))
        .flatMap(ownersOf),
    ];
  }

  const mixinsOf = (owner: Path): (Path | undefined)[] =>
    owner.is('Program')
      ? []
      : ancestryOf(owner)
          .mixins.flatMap(originsOf)
          .filter((origin) => !isNothing(origin))
          .flatMap(ownersOf);

  const lineageOf = (owner: Path): Set<Path | undefined> =>
    closure<Path | undefined>(owner, (part) => (part ? [...mixinsOf(part), ...parentsOf(part)] : []));

  function definitionsOf(owner: Path, name: string, isThroughThis: boolean): Lookup {
    const exported = owner.is('Program') ? exportsOf(owner).named.get(name) : undefined;
    if (exported) return { definitions: [exported], isOpen: false };
    const loose = looseDefinitions(owner, name);
    const own = (part: Path): Path[] =>
      ownDefinitions(part, name).concat(part.is('Program') ? (exportsOf(part).named.get(name) ?? []) : []);
    // A method hides those further up. An assignment there still reaches the object.
    const isHiding = (part: Path): boolean =>
      own(part).some((definition) => !isMember(definition) || keyName(definition.get('object').node) === 'prototype');
    const visible = closure<Path | undefined>(owner, (part) =>
      part ? [...mixinsOf(part), ...(isHiding(part) ? [] : parentsOf(part))] : [],
    );
    const assigned = [...lineageOf(owner)].flatMap((part) =>
      part
        ? own(part).filter((definition) => isMember(definition) && definition.get('object').is('ThisExpression'))
        : [],
    );
    const overrides = isThroughThis ? overridesNamed(owner, name) : undefined;
    return {
      definitions: [
        ...[...visible].flatMap((part) => (part ? own(part) : [])),
        ...assigned,
        ...inGroup(loose, ANYONE, owner),
        ...(overrides ? [identityOf(owner), ANYONE].flatMap((key) => inGroup(overrides, key, owner)) : []),
      ],
      isOpen:
        loose.isPartial ||
        !!overrides?.isPartial ||
        [...visible].some((part) => !part || (!part.is('Program') && ancestryOf(part).hasComputedWrites)),
    };
  }

  /** By each owner that they may override. A mixin, be it an object or a class whose base is a parameter, may override anyone's. */
  const overridesNamed = projectIndex('defines', (program, name) =>
    definitionsIn(program, name).flatMap((definition) => {
      const owner = groupOf(definition) === ANYONE ? undefined : ownerOfDefinition(definition);
      return (owner ? overriddenBy(owner) : []).map((group) => [group, definition] as const);
    }),
  );

  const overriddenBy = perPath((owner: Path): readonly string[] => {
    const isMixin =
      isMergedElsewhere(owner) ||
      (!owner.is('Program') &&
        ancestryOf(owner).bases.some((base) => bindingOf(base)?.kind === 'param' || isCall(base)));
    return [
      ...[...lineageOf(owner)].slice(1).flatMap((part) => (part ? identityOf(part) : [])),
      ...(isMixin ? [ANYONE] : []),
    ];
  });

  return { ownersOf, lineageOf, definitionsOf };
}
