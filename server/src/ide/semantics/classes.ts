/** Classes: which one a scope or a value has, what it derives from, and the types that stand for it. */
import { shapeOf } from "../../checker/declarations/classes";
import type { Checker } from "../../checker/engine/checker";
import { runtimeInstance } from "../../checker/relations/runtime-class";
import type { ClassInfo, Type } from "../../types/type";

export {
  classInfoOf,
  classObject,
  classOfScope,
  defaultInstance,
  hasClassDecorator,
  isSubclassOf,
  ownInstance,
  selfVariable,
  shapeOf,
  typeParametersOf,
} from "../../checker/declarations/classes";
export { directSubclassesOf, subclassesOf } from "../../checker/project-index/subclasses";
export { enumMembers } from "../../checker/declarations/enums";

/** The class that gives a value its members. Absent for a union, an intersection and what is not known. */
export function classOfValue(checker: Checker, type: Type): ClassInfo | undefined {
  return runtimeInstance(checker, type)?.cls;
}

/** The class and then its ancestors, in the order in which Python searches them. */
export function lineageOf(checker: Checker, cls: ClassInfo): ClassInfo[] {
  return shapeOf(checker, cls).mro.map((ancestor) => ancestor.cls);
}
