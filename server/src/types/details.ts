/** Instances of which more is known than their class: the keys of a dict, or what a constructor was given. */
import { nominalInstance } from "./create";
import { depthOf, intern, nextId } from "./intern";
import type { Construction, Details, InstanceType, KnownAttributes, RecordDetails, Type } from "./type";

/** The dict with a type for each of these keys. Its class's own arguments cover them all. */
export function recordOf({ cls, args }: InstanceType, record: Omit<RecordDetails, "kind">): InstanceType {
  const { items, isClosed } = record;
  const keys = [...items].map(([key, { isRequired }]) => [key, isRequired]);
  const parts = [...items.values()].map(({ type }) => type);
  return detailed(nominalInstance(cls, args), JSON.stringify([isClosed, keys]), parts, {
    kind: "record",
    items,
    isClosed,
  });
}

export function constructedWith(instance: InstanceType, construction: Omit<Construction, "kind">): InstanceType {
  const { initializer, given } = construction;
  const names = [...given.keys()].map(({ name }) => name);
  return detailed(withoutDetails(instance), names.join(), [...given.values()], {
    kind: "constructed",
    initializer,
    given,
  });
}

export function withAttributes(instance: InstanceType, types: KnownAttributes["types"]): InstanceType {
  return detailed(withoutDetails(instance), `.${[...types.keys()].join()}`, [...types.values()], {
    kind: "attributes",
    types,
  });
}

function detailed(plain: InstanceType, head: string, parts: readonly Type[], details: Details): InstanceType {
  return intern(`#${head}`, [plain, ...parts], (_, all) => ({
    ...plain,
    id: nextId(),
    depth: Math.max(plain.depth, depthOf(all.slice(1)) + 1),
    derived: undefined,
    mark: 0,
    cache: undefined,
    details,
  }));
}

export function withoutDetails(instance: InstanceType): InstanceType {
  return instance.details ? nominalInstance(instance.cls, instance.args) : instance;
}

export function recordIn(type: Type): RecordDetails | undefined {
  return type.kind === "instance" && type.details?.kind === "record" ? type.details : undefined;
}
