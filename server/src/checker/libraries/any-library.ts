/** What holds of every library: its users cannot mend an annotation that takes too little, or gives too much. */
import type { Scope } from "../../scopes/scope";
import { LITERAL_STRING, NONE, UNKNOWN } from "../../types/create";
import { hasVariables, integerValueOf, type Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import type { WrongArgument } from "../calls/match-signature";
import { Checker } from "../engine/checker";
import { declaredByLibrary } from "../leniency";
import { isAssignable } from "../relations/assignable";
import type { Library } from "./library";

export const ANY_LIBRARY: Library = {
  argumentConverter: (checker, scope) =>
    checker.fileOf(scope).origin === "workspace" ? undefined : (wrong) => isHarmless(checker, scope, wrong),
  convertsAssigned: (checker, { owner }, _receiver, value, declared) =>
    isBitForBool(checker, value, declared) && checker.fileOf(owner.outerScope).origin !== "workspace",
  declaredResult: (checker, scope, declared) =>
    declared.kind === "union" && !hasVariables(declared) && checker.fileOf(scope).origin === "library"
      ? declaredByLibrary(declared)
      : undefined,
};

/** Parameters that take any value, by their module: `sys.exit` prints what is no number, and an error only keeps its headers. */
const TAKE_ANYTHING = new Map([
  ["sys", "status"],
  ["urllib.error", "hdrs"],
]);

/** An argument that a library's annotation refuses, though the function does with it just what its caller means. */
function isHarmless(checker: Checker, scope: Scope, { argument, given, wanted, parameter }: WrongArgument): boolean {
  if (isBitForBool(checker, given, wanted)) return true;
  // Nothing shows that the text in a variable was put together from outside data.
  const isKept = argument.expression?.kind === "Name" || argument.expression?.kind === "Attribute";
  if (isKept && given === checker.standard.str && armsOf(expandAliases(wanted)).includes(LITERAL_STRING))
    return !checker.fileOf(scope).isStub;
  // A default is handed back as it is.
  if (given === NONE && parameter.name === "default" && !checker.fileOf(scope).isStub) return true;
  return TAKE_ANYTHING.get(checker.fileOf(scope).moduleName) === parameter.name;
}

/** `0`, `1`, or an unannotated parameter that has such a default. */
function isBitForBool(checker: Checker, given: Type, wanted: Type): boolean {
  const { standard } = checker;
  const bit = integerValueOf(given);
  if (bit === 0 || bit === 1) return isAssignable(checker, standard.literal(bit === 1), wanted);
  return given === unionOf([standard.int, UNKNOWN]) && armsOf(wanted).includes(standard.bool);
}
