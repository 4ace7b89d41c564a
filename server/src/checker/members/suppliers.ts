/** Why a value has an attribute that its class does not declare. */
import type { Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import type { Member } from "./members";

export type SupplyReason =
  /** Code outside the class assigns it. */
  | "stored"
  /** It is assigned on a value of unknown type, which may be this one. */
  | "storedOnUnknown"
  /** `self` may be an instance of `cls`, a subclass that has it. */
  | "subclass"
  /** `cls` is a mixin that nothing in the project derives from. */
  | "unusedMixin"
  /** `cls` copies keyword arguments onto its instances, and a call passes this one. */
  | "keyword"
  /** `cls` is given attributes by names that are computed. */
  | "computedName"
  /** The `__getattr__` of `cls` may serve it. */
  | "getattr"
  /** `cls` has a base that cannot be read. */
  | "unknownBase"
  /** It is private, and the value is described by a stub, which leaves such names out. */
  | "privateInStub"
  | "otherPlatform"
  /** A library gives the value as some base class, and `cls` is a subclass in the project that has it. */
  | "projectSubclass"
  /** It is an attribute of mocks, and the file uses them. */
  | "mock";

export interface Supplier {
  readonly reason: SupplyReason;
  readonly cls?: ClassInfo;
  /** For subclasses, the member as each of them has it. */
  readonly members?: readonly Member[];
  /** For what is stored from outside, the assignments. */
  readonly bindings?: readonly VariableBinding[];
  /** The code that supplies it. */
  readonly sources?: readonly { readonly scope: Scope; readonly node: ast.Node }[];
}

export function suppliedBy(supplier: Supplier, type: Type = UNKNOWN): Member {
  return { type, declaration: undefined, symbol: undefined, accessor: undefined, supplier };
}
