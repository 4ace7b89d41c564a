import { nominalInstance } from "../../types/create";
import { anyItemOf } from "../../types/tuples";
import { type InstanceType, isDynamic, isVariadicVariable, type Type } from "../../types/type";
import { unionOf } from "../../types/union";
import { shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";

/** The plain instance whose class gives a value its members. Absent for unions, intersections and what is not known. */
export function runtimeInstance(checker: Checker, type: Type): InstanceType | undefined {
  const { standard } = checker;
  switch (type.kind) {
    case "instance":
      return type;
    case "literal":
      return nominalInstance(type.cls);
    case "literalString":
      return standard.str;
    case "none":
      return standard.noneClass;
    case "tuple": {
      const item = type.elements.some(isVariadicVariable) ? standard.object : anyItemOf(type);
      return nominalInstance(standard.get("tuple"), [item]);
    }
    case "class":
      return metaclassOf(checker, type.instance);
    case "function":
      return standard.plain(type.role === "bound" ? "types.MethodType" : "types.FunctionType");
    case "overloaded":
      return standard.plain(type.overloads[0]?.role === "bound" ? "types.MethodType" : "types.FunctionType");
    case "property":
      return standard.plain("property");
    case "module":
      return standard.plain("types.ModuleType");
    case "guard":
      return standard.bool;
    case "typeForm":
      return type.runtime?.kind === "instance" ? type.runtime : standard.object;
    case "hasMember":
      return standard.object;
    case "paramSpecPart":
      return type.part === "args"
        ? nominalInstance(standard.get("tuple"), [standard.object])
        : nominalInstance(standard.get("dict"), [standard.str, standard.object]);
    case "variable":
      return runtimeInstance(checker, upperBoundOf(checker, type));
    default:
      return undefined;
  }
}

/** The most that can be said of a value whose type is a variable. Any other type is its own bound. */
export function upperBoundOf(checker: Checker, type: Type): Type {
  if (type.kind !== "variable") return type;
  const { bound, constraints } = type.declaration.limits();
  return constraints.length > 0 ? unionOf(constraints) : (bound ?? checker.standard.object);
}

function metaclassOf(checker: Checker, instanceType: Type): InstanceType | undefined {
  const instance = isDynamic(instanceType) ? undefined : runtimeInstance(checker, instanceType);
  const metaclass = instance && shapeOf(checker, instance.cls).metaclass;
  return !metaclass ? checker.standard.plain("type") : metaclass.kind === "instance" ? metaclass : undefined;
}
