/** The standard library, attrs, pydantic and `dataclass_transform` all turn fields into methods, each in its own dialect. */
import type { VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Parameter, Type } from "../../../types/type";
import type { Checker } from "../../engine/checker";

export interface Field {
  readonly name: string;
  /** What the constructor calls it. */
  readonly alias: string;
  readonly owner: ClassInfo;
  readonly binding: VariableBinding;
  /** The call that describes it, as in `field(default=0)`. */
  readonly specifier: ast.Call | undefined;
  /** An `initVar` is given to the constructor and not stored. A `classVar` only hides an inherited field. */
  readonly role: "stored" | "initVar" | "classVar";
  readonly type: Type;
  /** What the constructor's argument passes through before it is stored. */
  readonly converter: ast.Expression | undefined;
  readonly hasDefault: boolean;
  readonly isInit: boolean;
  readonly isKeywordOnly: boolean;
  /** It is read-only even in a class that is not frozen. */
  readonly isFrozen?: boolean;
}

/** What one class asks for. */
export interface Options {
  readonly dialect: Dialect;
  readonly decorator: ast.Expression | undefined;
  /** The full names of the callables that describe a field. */
  readonly specifiers: readonly string[];
  readonly init: boolean;
  readonly order: boolean;
  /** Absent for a class that may have both frozen and mutable subclasses. */
  readonly frozen: boolean | undefined;
  readonly hash: "generated" | "removed" | "inherited";
  readonly keywordOnly: boolean;
  readonly slots: boolean;
  readonly matchArgs: boolean;
}

export interface Dialect {
  /** Absent when the class is not one of this dialect's. */
  readonly optionsOf: (checker: Checker, cls: ClassInfo) => Options | undefined;
  /** The fields of the class body, when they are not just its annotated names. */
  readonly ownFields?: (checker: Checker, cls: ClassInfo, options: Options) => Field[];
  /** Changes the constructor's parameters, which come one for each of `fields`. */
  readonly parameters?: (
    checker: Checker,
    cls: ClassInfo,
    fields: readonly Field[],
    parameters: readonly Parameter[],
  ) => readonly Parameter[];
  /** What assigning to the field accepts, when its converter has no say in that. */
  readonly assignedType?: (checker: Checker, field: Field) => Type | undefined;
  /** The class variable that lists the fields, and by which functions such as `asdict` know the class. */
  readonly registry?: { readonly name: string; readonly type: (checker: Checker) => Type };
  /** A field that a subclass declares again goes last, rather than keeping its place. */
  readonly movesRedeclared?: boolean;
  /** A field that a subclass only annotates again keeps its default. */
  readonly inheritsDefaults?: boolean;
  /** A field specifier's own defaults for `init` and `kw_only` count. */
  readonly readsSpecifierDefaults?: boolean;
  /** A frozen class and a mutable one may derive from each other. */
  readonly mixesFrozen?: boolean;
}
