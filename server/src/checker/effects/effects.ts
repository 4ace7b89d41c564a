/** What calling a function may write, with all that it calls in turn. Callees are found by declarations, never by inference. */
import { MAX_FUNCTIONS_FOR_EFFECTS } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type { Binding, FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, Type } from "../../types/type";
import { withoutNone } from "../../types/union";
import { NO_NODE } from "../calls/match-signature";
import { findMember } from "../declarations/class-members";
import { meaningOf } from "../declarations/meanings";
import { definitionOf, signatureOfScope } from "../declarations/signatures";
import { Checker } from "../engine/checker";
import { defineQuery, defineShortcut } from "../engine/queries";
import { innerScopeOf } from "../engine/reads";
import { lastNameOf } from "../project-index/kinds";
import { upperBoundOf } from "../relations/runtime-class";
import { isOnlyToBeOverridden } from "../summaries/returns";
import { eventsOf, mutatedBy } from "./events";

export interface Effects {
  /** For each parameter, the attributes of its argument. */
  readonly byParameter: ReadonlyMap<string, ReadonlySet<string>>;
  /** The attributes, of any object, by name. */
  readonly attributes: ReadonlySet<string>;
  /** The names of the attributes, parameters and outer variables whose contents change. */
  readonly contents: ReadonlySet<string>;
  /** Variables of enclosing scopes, through `global` and `nonlocal`. */
  readonly variables: ReadonlySet<NameSymbol>;
  /** Every call in it could be followed, so it writes nothing else. */
  readonly isComplete: boolean;
}

export const NO_EFFECTS: Effects = {
  byParameter: new Map(),
  attributes: new Set(),
  contents: new Set(),
  variables: new Set(),
  isComplete: true,
};

export const UNKNOWN_EFFECTS: Effects = { ...NO_EFFECTS, isComplete: false };

const EFFECTS = defineQuery(computeEffects, () => UNKNOWN_EFFECTS, areSameEffects);

export function effectsOf(checker: Checker, binding: FunctionBinding): Effects {
  return checker.ask(EFFECTS, binding.scope, binding);
}

/** The function, written in Python, that calling a value of this type runs. */
export function sourceOf(checker: Checker, callee: Type): FunctionBinding | undefined {
  const binding = callee.kind === "function" ? callee.definition?.binding : undefined;
  return binding && !checker.fileOf(binding.scope).isStub ? binding : undefined;
}

/** A function of the standard library writes nothing of the program's, unless it is given code to run. */
export function mayCallBack({ args }: ast.Call, isFunction: (argument: ast.Expression) => boolean): boolean {
  return args.some(({ value }) => value.kind === "Lambda" || isFunction(value));
}

function areSameEffects(left: Effects, right: Effects): boolean {
  const spelt = ({ byParameter, attributes, contents, variables, isComplete }: Effects): string =>
    JSON.stringify([
      isComplete,
      [...byParameter].map(([name, written]) => [name, [...written].sort()]).sort(),
      ...[[...attributes], [...contents], [...variables].map(({ name }) => name)].map((names) => names.sort()),
    ]);
  return spelt(left) === spelt(right) && [...left.variables].every((symbol) => right.variables.has(symbol));
}

/** A function that is reached, and which of its parameters stand for those of the first. */
interface Visit {
  readonly binding: FunctionBinding;
  readonly aliases: ReadonlyMap<string, string>;
}

function computeEffects(checker: Checker, first: FunctionBinding): Effects {
  const byParameter = new Map<string, Set<string>>();
  const [attributes, contents, variables] = [new Set<string>(), new Set<string>(), new Set<NameSymbol>()];
  let isComplete = true;
  const visits: Visit[] = [
    { binding: first, aliases: new Map(first.node.parameters.map(({ name }) => [name.text, name.text])) },
  ];
  for (const { binding, aliases } of visits) {
    const direct = checker.recall(DIRECT_EFFECTS, binding.scope, binding);
    const parameterAt = (node: ast.Expression): string | undefined =>
      node.kind === "Name" ? aliases.get(node.text) : undefined;
    for (const { owner, name } of direct.stores) {
      const parameter = parameterAt(owner);
      if (parameter) byParameter.set(parameter, (byParameter.get(parameter) ?? new Set<string>()).add(name));
      // What a constructor stores on its new object changes no object that was there before.
      if (parameter || binding.node.name.text !== "__init__" || owner.kind !== "Name") attributes.add(name);
    }
    isComplete &&= direct.isComplete;
    for (const symbol of direct.variables) variables.add(symbol);
    for (const { container, isLocal } of direct.mutations) {
      const name = isLocal ? parameterAt(container) : lastNameOf(container);
      if (name) contents.add(name);
    }
    for (const callee of direct.calls) {
      const passed = callee.handed.flatMap(({ parameter, argument }) => {
        const alias = parameterAt(argument) ?? (argument.kind === "Attribute" ? argument.name.text : undefined);
        return alias ? [[parameter, alias] as const] : [];
      });
      const isSeen = (visit: Visit): boolean =>
        visit.binding === callee.binding &&
        passed.every(([parameter, alias]) => visit.aliases.get(parameter) === alias);
      if (visits.some(isSeen)) continue;
      if (visits.length < MAX_FUNCTIONS_FOR_EFFECTS) visits.push({ binding: callee.binding, aliases: new Map(passed) });
      else isComplete = false;
    }
  }
  return { byParameter, attributes, contents, variables, isComplete };
}

/** What one function's own statements do. */
interface DirectEffects {
  readonly stores: { owner: ast.Expression; name: string }[];
  readonly mutations: { container: ast.Expression; isLocal: boolean }[];
  readonly variables: readonly NameSymbol[];
  readonly calls: { binding: FunctionBinding; handed: ReturnType<typeof handedOver> }[];
  isComplete: boolean;
}

const DIRECT_EFFECTS = defineShortcut((checker, binding: FunctionBinding): DirectEffects => {
  const scope = innerScopeOf(checker, binding);
  const outer = [...(scope.outerNames?.values() ?? [])];
  const direct: DirectEffects = {
    stores: [],
    mutations: [],
    variables: outer.filter((symbol) => symbol.bindings.some((each) => each.scope === scope)),
    calls: [],
    isComplete: !isOnlyToBeOverridden(checker, binding),
  };
  for (const event of eventsOf(checker, scope).events) {
    const { kind, node } = event;
    const container = mutatedBy(event);
    if (container)
      direct.mutations.push({ container, isLocal: container.kind === "Name" && scope.symbols.has(container.text) });
    if (kind === "store" && node.kind === "Attribute") direct.stores.push({ owner: node.value, name: node.name.text });
    if (kind !== "call" || (container && !isOwnMethod(checker, scope, node))) continue;
    const stored = storeByName(node);
    if (stored) direct.stores.push(stored);
    const callee = stored ? "standard" : declaredCallee(checker, scope, node);
    if (!callee) direct.isComplete = false;
    else if (callee !== "standard")
      direct.calls.push({ binding: callee.binding, handed: handedOver(callee.binding, node, callee.receiver) });
  }
  return direct;
});

/** `setattr(x, "name", value)` and `object.__setattr__(x, "name", value)`. */
export function storeByName({
  callee,
  args,
}: ast.Call): { owner: ast.Expression; name: string; value: ast.Expression } | undefined {
  if (args.length !== 3 || !["setattr", "__setattr__"].includes(lastNameOf(callee) ?? "")) return undefined;
  const [owner, name, value] = args.map((argument) => argument.value);
  return owner && name?.kind === "String" && value ? { owner, name: name.value, value } : undefined;
}

/** Each parameter with the expression that the call gives it. `receiver` is for a method that is bound. */
export function handedOver(
  { node }: FunctionBinding,
  { args }: ast.Call,
  receiver: ast.Expression | undefined,
): { parameter: string; argument: ast.Expression }[] {
  const inOrder = receiver ? [receiver] : [];
  for (const { name, star, value } of args) {
    if (star === "*") break;
    if (!name && !star) inOrder.push(value);
  }
  const handed: { parameter: string; argument: ast.Expression }[] = [];
  node.parameters.forEach(({ name, mode }, i) => {
    const byPosition = mode === "standard" || mode === "positionalOnly" ? inOrder[i] : undefined;
    const argument = byPosition ?? args.find((each) => each.name?.text === name.text)?.value;
    if (argument) handed.push({ parameter: name.text, argument });
  });
  return handed;
}

/** The `x` of `x.method(…)`, or the first parameter for `super().method(…)`. */
export function receiverOf({ node }: Scope, { callee }: ast.Call): ast.Expression | undefined {
  if (callee.kind !== "Attribute") return undefined;
  if (callee.value.kind !== "Call" || lastNameOf(callee.value.callee) !== "super") return callee.value;
  const name = node.kind === "FunctionDef" ? node.parameters[0]?.name : undefined;
  return name && { kind: "Name", text: name.text, start: callee.start, end: callee.start };
}

/** Standard functions that write attributes whose names we cannot see. */
const RESHAPING = ["setattr", "exec", "dataclass"];

const VALUE_CLASSES = ["str", "dict", "list"];

/** Absent when what is called cannot be told. */
function declaredCallee(
  checker: Checker,
  scope: Scope,
  call: ast.Call,
): { binding: FunctionBinding; receiver: ast.Expression | undefined } | "standard" | undefined {
  const { callee } = call;
  const inSource = (binding: Binding | undefined, receiver?: ast.Expression): ReturnType<typeof declaredCallee> => {
    if (binding?.kind !== "function") return undefined;
    const file = checker.fileOf(binding.scope);
    if (!file.isStub) return { binding, receiver };
    const isFunction = (argument: ast.Expression): boolean => meaningOf(checker, scope, argument).kind === "function";
    const isOpaque = file.origin !== "standardLibrary" || RESHAPING.includes(binding.symbol.name);
    return isOpaque || mayCallBack(call, isFunction) ? undefined : "standard";
  };
  const receiver = receiverOf(scope, call);
  const cls = receiver?.kind === "Name" ? declaredClassOf(checker, scope, receiver) : undefined;
  if (cls && callee.kind === "Attribute") {
    const member = findMember(checker, cls, callee.name.text, receiver === callee.value ? {} : { after: cls });
    const binding = member?.symbol?.bindings.at(-1);
    const isStatic = binding?.kind === "function" && definitionOf(checker, binding).role === "staticMethod";
    return inSource(binding, isStatic ? undefined : receiver);
  }
  // Following a library's calls would read modules that nothing else needs.
  const meaning = checker.fileOf(scope).origin === "workspace" ? meaningOf(checker, scope, callee) : undefined;
  if (meaning?.kind === "function") return inSource(meaning.binding);
  if (meaning?.kind === "class") {
    const initializer = findMember(checker, meaning.cls, "__init__")?.symbol?.bindings.at(-1);
    return meaning.cls.known && meaning.cls.known !== "type" ? "standard" : inSource(initializer, NO_NODE);
  }
  const isValueMethod = (name: string): boolean =>
    callee.kind === "Attribute" && checker.standard.get(name).bodyScope?.symbols.has(callee.name.text) === true;
  return VALUE_CLASSES.some(isValueMethod) ? "standard" : undefined;
}

/** A class of the program's may name its methods as the standard containers do. */
export function isOwnMethod(checker: Checker, scope: Scope, { callee }: ast.Call): boolean {
  const receiver = callee.kind === "Attribute" ? callee.value : undefined;
  return receiver?.kind === "Name" && declaredClassOf(checker, scope, receiver)?.known === "";
}

/** The class of `self`, or of a parameter that is annotated with one. */
export function declaredClassOf(checker: Checker, scope: Scope, { text }: ast.Name): ClassInfo | undefined {
  const [binding] = lookupName(scope, text)?.bindings ?? [];
  if (binding?.kind !== "parameter") return undefined;
  const declared = signatureOfScope(checker, binding.scope)?.parameters.find(({ node }) => node === binding.node)?.type;
  const value = declared && withoutNone(declared);
  const instance = value && upperBoundOf(checker, value.kind === "class" ? value.instance : value);
  return instance?.kind === "instance" ? instance.cls : undefined;
}
