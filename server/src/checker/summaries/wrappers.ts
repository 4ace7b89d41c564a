/** An unannotated decorator that returns a function of its own: what calling the decorated function takes and gives. */
import type { FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { changeFunction, gradualParameters, parameterOf, UNKNOWN } from "../../types/create";
import { type FunctionType, isPositional, type Parameter, type Type } from "../../types/type";
import { followedFunction } from "../calls/given";
import { usesIn } from "../containers/uses";
import { declaredSignature, definitionOf, hasReceiver } from "../declarations/signatures";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf } from "../engine/reads";
import { lastNameOf } from "../project-index/kinds";
import { callKeyFor } from "./call-keys";
import { resultOfCall } from "./returns";
import { stepsOf } from "./steps";

interface Wrapper {
  readonly binding: FunctionBinding;
  /** The decorator's parameter that holds the function. */
  readonly wrapped: NameSymbol;
  /** The call in which the wrapper passes its `*args` on to the function. */
  readonly forwarding: ast.Call | undefined;
  /** It changes `*args` or `**kwargs` before it passes them on. */
  readonly changes: Readonly<Record<"variadic" | "keywords", boolean>>;
  /** Some `return` gives what the function gave, or may. */
  readonly keepsResult: boolean;
}

const WRAPPER = defineQuery(findWrapper, () => undefined);

/** Absent when the decorator is of some other kind. */
export function throughWrapper(checker: Checker, decorator: Type, given: FunctionType): FunctionType | undefined {
  const outer = decorator.kind === "function" ? followedFunction(checker, decorator) : undefined;
  const wrapper = outer && checker.ask(WRAPPER, outer.scope, outer);
  const caller = given.definition?.binding.scope;
  if (!wrapper || !caller || given.paramSpec) return undefined;
  const { binding, wrapped, keepsResult } = wrapper;
  const own = declaredSignature(checker, binding);
  const key = callKeyFor(checker, caller, binding, { types: new Map([[wrapped, given]]), depth: 1 });
  const inferred = own.returns;
  const isKept = keepsResult && (given.definition?.binding.node.isAsync === true || !binding.node.isAsync);
  const returns = isKept
    ? given.returns
    : typeof inferred === "function"
      ? () => inferred(withoutNever(resultOfCall(checker, key)))
      : inferred;
  const parameters = parametersThrough(wrapper, own.parameters, given.parameters);
  return parameters === given.parameters && isKept ? given : changeFunction(given, { parameters, returns });
}

function withoutNever(type: Type | undefined): Type {
  return !type || type.kind === "never" ? UNKNOWN : type;
}

function parametersThrough(
  { forwarding, changes }: Wrapper,
  own: readonly Parameter[],
  given: readonly Parameter[],
): readonly Parameter[] {
  const takesAny = own.some(({ mode }) => mode === "variadic");
  if (!takesAny)
    return own.length === given.length && own.every(({ mode }, i) => mode === given[i]?.mode) ? given : own;
  if (changes.variadic) return gradualParameters(UNKNOWN);
  if (!forwarding) return given;
  const leading = forwarding.args.slice(
    0,
    forwarding.args.findIndex(({ star }) => star === "*"),
  );
  const named = forwarding.args.flatMap(({ name }) => name?.text ?? []);
  const isPassedOn = ({ name }: Parameter, i: number): boolean =>
    leading[i]?.value.kind === "Name" && leading[i].value.text === name;
  const ownLeading = own.filter(isPositional);
  const ownNamed = own.filter(
    ({ mode, name }) => mode === "keywordOnly" && !given.some((other) => other.name === name),
  );
  const isPlain = ownLeading.length === leading.length && ownLeading.every(isPassedOn);
  if (isPlain && named.length === 0 && ownNamed.length === 0 && !changes.keywords) return given;
  const rest = given
    .filter((parameter, i) => i >= leading.length || !isPositional(parameter))
    .map((parameter) =>
      changes.keywords || named.includes(parameter.name) ? { ...parameter, hasDefault: true } : parameter,
    );
  const keywords =
    rest.find(({ mode }) => mode === "keywords") ??
    (changes.keywords ? parameterOf("kwargs", "keywords", UNKNOWN) : undefined);
  return [
    ...ownLeading.map((parameter, i) =>
      isPassedOn(parameter, i) && given[i] && isPositional(given[i]) ? given[i] : parameter,
    ),
    ...rest.filter(({ mode }) => mode !== "keywords"),
    ...ownNamed,
    ...(keywords ? [keywords] : []),
  ];
}

function findWrapper(checker: Checker, decorator: FunctionBinding): Wrapper | undefined {
  const scope = innerScopeOf(checker, decorator);
  const first = decorator.node.parameters[hasReceiver(definitionOf(checker, decorator)) ? 1 : 0];
  const wrapped = first && scope.symbols.get(first.name.text);
  const names = new Set(returnedValues(checker, scope).map((value) => value && withoutCopiedMetadata(value)));
  const [name] = names;
  const [binding, other] = (names.size === 1 && name && scope.symbols.get(name)?.bindings) || [];
  if (!wrapped || wrapped.bindings.length > 1 || binding?.kind !== "function" || other) return undefined;
  if (!binding.node.decorators.every((each) => each.kind === "Call" && lastNameOf(each.callee) === "wraps"))
    return undefined;

  const inner = innerScopeOf(checker, binding);
  const callsWrapped = (node: ast.Node): node is ast.Call =>
    node.kind === "Call" && node.callee.kind === "Name" && node.callee.text === wrapped.name;
  let forwarding: ast.Call | undefined;
  forEachNode(binding.node, (node) => {
    if (callsWrapped(node) && node.args.some(({ star }) => star === "*")) forwarding = node;
  });
  const changes = (mode: ast.ParameterMode): boolean => {
    const packed = binding.node.parameters.find((parameter) => parameter.mode === mode)?.name.text ?? "";
    const uses = usesIn(checker, inner).byKey.get(packed);
    const isRebound = (inner.symbols.get(packed)?.bindings.length ?? 0) > 1;
    return isRebound || (mode === "keywords" && uses !== undefined && (uses.isExposed || uses.stores.length > 0));
  };
  const keepsResult = returnedValues(checker, inner).some((value) => {
    const result = value?.kind === "Await" ? value.value : value;
    return result !== undefined && (callsWrapped(result) || result.kind === "Name" || result.kind === "Subscript");
  });
  return {
    binding,
    wrapped,
    forwarding,
    changes: { variadic: changes("variadic") || addsAfterSpread(forwarding), keywords: changes("keywords") },
    keepsResult,
  };
}

/** As in `f(*args, more)` and `f(*(args + more))`. */
function addsAfterSpread(call: ast.Call | undefined): boolean {
  const last = call?.args.findLast(({ name, star }) => !name && star !== "**");
  return last !== undefined && (last.star !== "*" || last.value.kind !== "Name");
}

function returnedValues(checker: Checker, scope: Scope): (ast.Expression | undefined)[] {
  return stepsOf(checker, scope).steps.flatMap(({ node }) => (node.kind === "Return" ? [node.value] : []));
}

/** The `name` of `name`, `update_wrapper(name, f)` or `wraps(f)(name)`. */
function withoutCopiedMetadata(node: ast.Expression): string | undefined {
  if (node.kind !== "Call") return node.kind === "Name" ? node.text : undefined;
  const helper = lastNameOf(node.callee.kind === "Call" ? node.callee.callee : node.callee);
  const inner = helper === "wraps" || helper === "update_wrapper" ? node.args[0]?.value : undefined;
  return inner?.kind === "Name" ? inner.text : undefined;
}
