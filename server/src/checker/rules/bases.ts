/** Each base of a class, by itself. */
import type * as ast from "../../syntax/tree";
import { variablesIn } from "../../types/substitute";
import { type ClassInfo, hasVariables, type Type } from "../../types/type";
import { meaningIn, typeOfAnnotation } from "../declarations/annotations";
import {
  baseArguments,
  baseContext,
  baseType,
  isFinalClass,
  isSubclassOf,
  markerBase,
  shapeOf,
  typeParametersOf,
} from "../declarations/classes";
import { type Meaning, meaningOf } from "../declarations/meanings";
import { type Body, inScope, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { infer } from "../expressions/infer";
import { memberOf } from "../members/members";
import { checkAllListed } from "./type-parameters";
import { checkBaseVariance } from "./variance";

/** The special forms that Python replaces with a class when they stand among the bases. */
const SUBCLASSABLE_FORMS = new Set(["Any", "Annotated", "Callable"]);

/** The classes that are not protocols in the stubs, but that Python lets a protocol derive from. */
const PROTOCOL_BASES = new Set([
  "object",
  "contextlib.AbstractContextManager",
  "contextlib.AbstractAsyncContextManager",
]);

export function checkBases(body: Body, cls: ClassInfo): void {
  const { checker } = body;
  const context = { ...baseContext(checker, cls), body };
  for (const { value, star } of baseArguments(cls)) {
    const head = value.kind === "Subscript" ? value.value : value;
    if (markerBase(checker, cls, value)) {
      meaningIn(context, head);
      continue;
    }
    const meaning = meaningOf(checker, context.scope, head);
    const isApplied = value.kind === "Subscript" && (meaning.kind === "class" || meaning.kind === "alias");
    const type = isApplied ? typeOfAnnotation(context, value) : inScope(body, context.scope, () => infer(body, value));
    if (star) continue;
    const base = baseType(checker, cls, value);
    const what = whyNotABase(checker, meaning, base, type);
    if (what) report(body, "invalidBase", value, { what });
    else checkBase(body, cls, base, value);
  }
}

function whyNotABase(checker: Checker, meaning: Meaning, base: Type, value: Type): string | undefined {
  switch (meaning.kind) {
    case "special":
      return SUBCLASSABLE_FORMS.has(meaning.form) ? undefined : `\`${meaning.form}\``;
    case "alias":
      if (meaning.alias.syntax === "statement" || meaning.alias.syntax === "call") return "a `TypeAliasType`";
      return base.kind === "union" ? "a union" : undefined;
    case "typeVariable":
      return "a type variable";
    case "module":
      return "a module";
    case "function":
      // A library may give its function an `__mro_entries__`, as `typing` does for `NamedTuple`.
      return value.kind === "function" && checker.fileOf(meaning.binding.scope).origin === "workspace"
        ? "a function"
        : undefined;
    case "variable":
    case "value":
      return isPlainValue(checker, value) ? "a value that is not a class" : undefined;
    default:
      return undefined;
  }
}

function isPlainValue(checker: Checker, value: Type): boolean {
  if (value.kind !== "instance") return value.kind === "literal" || value.kind === "none";
  const { cls } = value;
  return cls.known !== "object" && !isSubclassOf(checker, cls, "type") && !memberOf(checker, value, "__mro_entries__");
}

function checkBase(body: Body, cls: ClassInfo, type: Type, node: ast.Expression): void {
  const { checker } = body;
  if (hasVariables(type)) {
    checkAllListed(body, variablesIn(type), typeParametersOf(checker, cls), cls, node);
    checkBaseVariance(body, cls, type, node);
  }
  if (type.kind !== "instance") return;
  const base = type.cls;
  const { isProtocol, hasUnknownBase } = shapeOf(checker, base);
  if (base.factory === "typing.NewType") report(body, "invalidBase", node, { what: "a `NewType`" });
  else if (isFinalClass(checker, base)) report(body, "finalBase", node, { base });
  else if (shapeOf(checker, cls).isProtocol && !isProtocol && !hasUnknownBase && !PROTOCOL_BASES.has(base.known))
    report(body, "nonProtocolBase", node, { base });
}
