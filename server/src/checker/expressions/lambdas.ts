import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { guardOf, NONE, repeatedTuple, signatureOf, UNKNOWN, UNSOLVED } from "../../types/create";
import { type FunctionType, Has, isDynamic, type Parameter, returnTypeOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { knownCallee } from "../calls/special-calls";
import { type Body, inLambda } from "../engine/body";
import { callableOf } from "../members/callees";
import { inferCondition } from "../narrowing/conditions";
import { isAssignable } from "../relations/assignable";
import { parameterView } from "../relations/callables";
import { infer } from "./infer";

/** Standard functions that are done with their callback by the time they return. */
const CALLS_AT_ONCE = new Set([
  "sorted",
  "min",
  "max",
  "list.sort",
  "_functools.reduce",
  "functools.reduce",
  "re.sub",
  "re.subn",
  "re.Pattern.sub",
  "re.Pattern.subn",
  "heapq.nlargest",
  "heapq.nsmallest",
  "_bisect.bisect_left",
  "_bisect.bisect_right",
  "_bisect.insort_left",
  "_bisect.insort_right",
]);

/** Standard functions that run a lazy `map` or `filter` to its end. */
const CONSUMERS = new Set([
  "list",
  "set",
  "frozenset",
  "dict",
  "sum",
  "any",
  "all",
  "next",
  "sorted",
  "min",
  "max",
  "str.join",
]);

export function markImmediateLambdas(body: Body, node: ast.Call, callee: Type): void {
  if (!node.args.some(({ value }) => value.kind === "Lambda" || value.kind === "Call")) return;
  const known = callee.kind === "class" && callee.instance.kind === "tuple" ? "list" : knownCallee(callee);
  if (!known || !body.checker.host.extendedNarrowing(body.file)) return;
  for (const { value } of node.args) {
    if (value.kind === "Lambda" && CALLS_AT_ONCE.has(known)) body.calledAtOnce.push(value);
    if (value.kind !== "Call" || value.callee.kind !== "Name" || !CONSUMERS.has(known)) continue;
    const callback = value.args[0]?.value;
    if (
      callback?.kind === "Lambda" &&
      ["map", "filter"].includes(value.callee.text) &&
      !lookupName(body.scope, value.callee.text)
    )
      body.calledAtOnce.push(callback);
  }
}

export function inferLambda(body: Body, node: ast.Lambda, expected: Type | undefined): Type {
  const { checker, flow } = body;
  const wanted = expected && wantedSignature(body, node, expected);
  const parameters = node.parameters.map((parameter, i) => lambdaParameter(body, parameter, i, wanted));
  const mark = flow.mark();
  const wantedReturn = wanted && returnTypeOf(wanted);
  const result = inLambda(body, node, () => {
    bindLambdaParameters(body, parameters);
    if (wantedReturn?.kind === "guard") return provedType(body, node, wantedReturn.form);
    return infer(body, node.body, wantedReturn);
  });
  flow.rewind(mark);
  const isLiteralWanted =
    wantedReturn !== undefined && !isAssignable(checker, checker.standard.widen(result), wantedReturn);
  const returns = node.isGenerator
    ? checker.standard.instance("typing.Generator", [UNKNOWN, NONE, UNKNOWN])
    : isLiteralWanted
      ? result
      : checker.standard.widen(result);
  return signatureOf(parameters, returns);
}

function bindLambdaParameters({ checker, flow, scope, trace }: Body, parameters: readonly Parameter[]): void {
  for (const { name, mode, type, node } of parameters) {
    const symbol = scope.symbols.get(name);
    const value =
      mode === "variadic"
        ? repeatedTuple(type)
        : mode === "keywords"
          ? checker.standard.instance("dict", [checker.standard.str, type])
          : type;
    if (symbol) flow.assign(flow.root(symbol), value, undefined);
    if (node) trace?.types.set(node.name, value);
  }
}

function wantedSignature({ checker }: Body, node: ast.Lambda, expected: Type): FunctionType | undefined {
  const signatures = armsOf(expected)
    .map((arm) => (arm.kind === "class" || isDynamic(arm) ? undefined : callableOf(checker, arm)))
    .filter((callable) => callable?.kind === "function");
  const required = node.parameters.filter(
    ({ mode, defaultValue }) => !defaultValue && (mode === "standard" || mode === "positionalOnly"),
  ).length;
  return (
    signatures.find((signature) => parameterView(checker, signature).positional.length === required) ?? signatures[0]
  );
}

function lambdaParameter(body: Body, node: ast.Parameter, index: number, wanted: FunctionType | undefined): Parameter {
  const { mode, defaultValue } = node;
  const fallback = defaultValue && body.checker.standard.widen(infer(body, defaultValue));
  const view = wanted && parameterView(body.checker, wanted);
  const match =
    mode === "keywords"
      ? view?.keywords
      : mode === "keywordOnly"
        ? view?.keywordOnly.find(({ name }) => name === node.name.text)
        : mode === "variadic"
          ? view?.variadic
          : (view?.positional[index] ?? view?.variadic);
  const given =
    match && !match.isUnpacked && match.type !== UNSOLVED && (match.type.flags & Has.Unsolved) === 0
      ? match.type
      : undefined;
  // `lambda x=x: …` is how a closure keeps a value.
  const type =
    given && !(wanted?.isGradual && fallback) ? given : defaultValue?.kind === "Name" && fallback ? fallback : UNKNOWN;
  return { name: node.name.text, mode, type, hasDefault: defaultValue !== undefined, isUnpacked: false, node };
}

/** Where a type guard is wanted, a lambda is one for whatever its condition proves of its parameter. */
function provedType(body: Body, node: ast.Lambda, form: "TypeGuard" | "TypeIs"): Type {
  const { flow, checker } = body;
  const symbol = body.scope.symbols.get(node.parameters[0]?.name.text ?? "");
  const place = symbol && flow.root(symbol);
  const before = place?.fact?.type;
  const { type, whenTrue } = inferCondition(body, node.body);
  flow.apply(whenTrue);
  const after = place?.fact?.type;
  return form === "TypeGuard" &&
    after &&
    after !== before &&
    after.kind !== "never" &&
    checker.host.extendedNarrowing(body.file)
    ? guardOf(form, after)
    : type;
}
