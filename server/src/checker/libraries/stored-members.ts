import type { ClassInfo } from "../../types/type";
import { withoutNone } from "../../types/union";
import { type ClassMember, synthesizedMember } from "../declarations/class-members";
import type { Checker } from "../engine/checker";
import { oneOf } from "../members/alternatives";
import { type Store, storedType } from "../members/stores";

/**
 * The member that set-up code stores by way of a framework. Which store runs before which reader cannot be told, so a
 * `None` among them is left out.
 */
export function storedMember(checker: Checker, cls: ClassInfo, name: string, stores: readonly Store[]): ClassMember {
  const types = stores.map((store) => withoutNone(storedType(checker, store)));
  const attribute = { name, scope: cls.bodyScope ?? cls.outerScope, bindings: stores.map(({ binding }) => binding) };
  return synthesizedMember(cls, name, oneOf(checker, types), { attribute, storage: "either", isDeclared: false });
}
