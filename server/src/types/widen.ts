import { nominalInstance, tupleOf } from "./create";
import { Has, type Type } from "./type";
import { mapArms } from "./union";

/** Replaces the literals that came from expressions by their classes, as when a value is stored. `str` is that class. */
export function widen(type: Type, str: Type): Type {
  if ((type.flags & Has.Fresh) === 0) return type;
  switch (type.kind) {
    case "literal":
      return nominalInstance(type.cls);
    case "instance":
      return nominalInstance(type.cls, type.args);
    case "literalString":
      return str;
    case "union":
      return mapArms(type, (arm) => widen(arm, str));
    case "tuple":
      return tupleOf(
        type.elements.map((element) => widen(element, str)),
        type.variadic,
      );
    default:
      return type;
  }
}
