/** What a function can return when it has no value to work on. */
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { isInstanceOf, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { contains, isNone, statementsFrom, statementsWithin } from "../editing/blocks";
import { classOfValue } from "../semantics/classes";
import { declaredReturnType, generatorTypesOf, signatureOfScope } from "../semantics/functions";
import { isAssignable } from "../semantics/relations";
import { emptyValueText, isScalarText } from "./empty-value";
import { doesFileReturnOnNone, guardExitsIn, isFalseCautious, isNoneExpected, isOnlyGoneThrough } from "./intent";
import { decidesRefusal, mayRefuse } from "./refusals";
import { safeResultOf, safeTruthOf } from "./safe-truth";
import { bodyOf, parameterOf, textOf, type TracedSite } from "./site";

/** An exit, and whether the code shows that it is what the author would do. */
export interface QuietExit {
  readonly code: string;
  readonly isMeant: boolean;
}

/** Absent where the function has no result that stands for "nothing", or would leave an object half made. */
export function returning(site: TracedSite, statement: ast.Statement): QuietExit | undefined {
  const { analysis, home, trace } = site;
  const { checker } = analysis;
  const { node } = home;
  const signature = signatureOfScope(checker, home);
  if (node.kind !== "FunctionDef" || !signature || /^__(init|post_init|new)__$/.test(node.name.text)) return undefined;
  const [receiver, instance] = node.parameters;
  // A descriptor that is read from its class gives itself.
  if (node.name.text === "__get__" && receiver && instance && parameterOf(site)?.node === instance)
    return { code: `return ${receiver.name.text}`, isMeant: true };

  const declared = declaredReturnType(signature);
  if (node.isGenerator) return canEndEarly(site, node, declared) ? returningNothing(site, statement) : undefined;
  if (declared === NONE) return returningNothing(site, statement);
  if (declared)
    return armsOf(expandAliases(declared)).includes(NONE)
      ? returningNone(site, statement)
      : returningEmpty(site, declared, statement);

  const results = statementsWithin(node.body).flatMap((each) => (each.kind === "Return" ? [each.value] : []));
  if (results.every((value) => !value)) return returningNothing(site, statement);
  if (results.some((value) => !value || isNone(value))) return returningNone(site, statement);
  const isBool = (value: ast.Expression | undefined): boolean =>
    value !== undefined &&
    (value.kind === "Comparison" || classOfValue(checker, trace.types.get(value) ?? NONE)?.known === "bool");
  return results.every(isBool) ? returningEmpty(site, checker.standard.bool, statement) : undefined;
}

/** With no result, returning is how a function says that all is well, so it may not skip a refusal. */
function returningNothing(site: TracedSite, statement: ast.Statement): QuietExit | undefined {
  if (mayRefuse(site, statementsFrom(bodyOf(site), statement))) return undefined;
  const isMeant =
    isNoneExpected(site) || doOtherGuardsReturn(site, "None") || doesFileReturnOnNone(site) || isOnlyGoneThrough(site);
  return { code: "return", isMeant };
}

/** A function that ends in `None` after its refusals, like one that returns an error message, means it as success. */
function returningNone(site: TracedSite, statement: ast.Statement): QuietExit | undefined {
  const body = bodyOf(site);
  const last = body.at(-1);
  const endsInNone =
    last?.kind === "Return" ? !last.value || isNone(last.value) : last?.kind === "If" && last.orElse.length === 0;
  if (endsInNone && (mayRefuse(site, statementsFrom(body, statement)) || isInNegativeGuard(site))) return undefined;
  return { code: "return None", isMeant: !isTestedToRaise(site) };
}

/** A generator that `@contextmanager` or a fixture wraps must reach its `yield`. */
function canEndEarly(site: TracedSite, { isAsync }: ast.FunctionDef, declared: Type | undefined): boolean {
  const { checker } = site.analysis;
  const returns = declared && !isAsync ? generatorTypesOf(checker, declared, false)?.returns : undefined;
  return !isWrapped(site) && (!returns || isAssignable(checker, NONE, returns));
}

export function isWrapped({ analysis, home }: TracedSite): boolean {
  return signatureOfScope(analysis.checker, home)?.definition?.wrappers.length !== 0;
}

/** `return False` or `return []`. It makes a result up, so it is offered only where the code shows that it is meant. */
function returningEmpty(site: TracedSite, declared: Type, statement: ast.Statement): QuietExit | undefined {
  const isPredicate = declared.kind === "guard" || isInstanceOf(declared, "bool");
  const empty = isPredicate ? "False" : declared.kind === "union" ? undefined : emptyValueText(site, declared);
  // Zero is a result like any other, and as an exit status it means success.
  if (!empty || empty.startsWith("0")) return undefined;
  const passesRefusal = isPredicate
    ? safeResultOf(site) !== false
    : mayRefuse(site, statementsFrom(bodyOf(site), statement)) || decidesRefusal(site);
  const isScalar = !isPredicate && isScalarText(empty);
  const isMeant =
    doOtherGuardsReturn(site, empty) || (!isScalar && isNoneExpected(site)) || (isPredicate && isFalseCautious(site));
  return isMeant && !passesRefusal && !isTestedToRaise(site) ? { code: `return ${empty}`, isMeant } : undefined;
}

/** Whether more of the function's guards return this value than raise. */
function doOtherGuardsReturn(site: TracedSite, value: string): boolean {
  const exits = guardExitsIn(bodyOf(site));
  const same = exits.filter(
    (exit) => exit.kind === "Return" && (exit.value ? textOf(site, exit.value) : "None") === value,
  );
  return same.length > exits.filter(({ kind }) => kind === "Raise").length;
}

function branchTesting(site: TracedSite): ast.IfBranch | undefined {
  return site.ancestors.find(
    (outer): outer is ast.IfBranch => outer.kind === "IfBranch" && contains(outer.test, site.node),
  );
}

function isTestedToRaise(site: TracedSite): boolean {
  return branchTesting(site)?.body.at(-1)?.kind === "Raise";
}

/** Whether the value is used in a test that it is safe neither to pass nor to fail. */
function isInNegativeGuard(site: TracedSite): boolean {
  const branch = branchTesting(site);
  return branch !== undefined && safeTruthOf(site, branch.test) === undefined;
}
