/**
 * What the calls in a file pass to one of its unannotated functions. Other code may pass other things, so this serves
 * hover and completions, and never a diagnostic.
 */
import { passedType } from "../../checker/calls/given";
import { traceBody } from "../../checker/check/check-file";
import type { Given } from "../../checker/engine/body";
import type { Checker } from "../../checker/engine/checker";
import type { Trace } from "../../checker/engine/trace";
import { MAX_CALLERS_READ } from "../../limits";
import type { Analysis } from "../../project/workspace";
import { bodyScopeAt } from "../../scopes/lookup";
import type { FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NONE, UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import { isDynamic, type Type } from "../../types/type";
import { armsOf, mapArms, unionOf, withoutNone } from "../../types/union";
import { functionOfScope } from "./functions";
import { bindingType } from "./names";
import { callOfName, homeOf, siteAt, spellingsOf } from "./sites";

export interface Callers {
  /** The type of each parameter that they agree on. */
  readonly given: Given;
  /** Those that tell something, in written order. */
  readonly calls: readonly ast.Call[];
}

interface Passing {
  readonly call: ast.Call;
  readonly parameter: ast.Parameter | undefined;
  readonly type: Type;
}

/** For the function whose body covers the scope. Absent when its callers agree on nothing. */
export function agreeingCallers(analysis: Analysis, scope: Scope): Callers | undefined {
  const { checker } = analysis;
  const home = homeOf(scope);
  const binding = functionOfScope(home);
  const open = (binding?.node.parameters ?? []).flatMap((node) => {
    const symbol = node.annotation ? undefined : home.symbols.get(node.name.text);
    return symbol && armsOf(parameterType(checker, symbol)).includes(UNKNOWN) ? [{ node, symbol }] : [];
  });
  if (!binding || open.length === 0) return undefined;
  const passings = passingsTo(analysis, binding);
  const types = new Map<NameSymbol, Type>();
  const calls = new Set<ast.Call>();
  for (const { node, symbol } of open) {
    const own = passings.filter(({ parameter }) => parameter === node);
    const agreed = agreedType(own.map(({ type }) => type));
    if (!agreed) continue;
    // What its default gives stays.
    const type = mapArms(parameterType(checker, symbol), (arm) => (arm === UNKNOWN ? agreed : arm));
    types.set(symbol, type);
    for (const { call } of own) calls.add(call);
  }
  if (types.size === 0) return undefined;
  return { given: { types, depth: 0 }, calls: [...calls].sort((left, right) => left.start - right.start) };
}

/** The trace of the function whose body covers the scope, as its callers run it. */
export function traceForCallers({ checker, file }: Analysis, scope: Scope, { given }: Callers): Trace {
  return traceBody(checker, file, homeOf(scope), undefined, given);
}

/** What it holds on the way in, whatever the body assigns to it later. */
function parameterType(checker: Checker, { bindings: [binding] }: NameSymbol): Type {
  return binding ? bindingType(checker, binding) : UNKNOWN;
}

/** Passing `None` is no disagreement: it makes the type optional. */
function agreedType(passed: readonly Type[]): Type | undefined {
  const [first, ...others] = passed.filter((type) => type !== NONE).map(withoutNone);
  if (!first || !others.every((other) => isSameType(first, other))) return undefined;
  return passed.some((type) => armsOf(type).includes(NONE)) ? unionOf([first, NONE]) : first;
}

/** The arguments of known type. The traces are made afresh, since the text may be one that is being tried. */
function passingsTo(analysis: Analysis, binding: FunctionBinding): Passing[] {
  const { checker, file } = analysis;
  const traces = new Map<Scope, Trace>();
  return callsByName(analysis, binding).flatMap((call) => {
    const scope = bodyScopeAt(file, call.start);
    const trace = traces.get(scope) ?? traceBody(checker, file, scope);
    traces.set(scope, trace);
    const record = trace.calls.get(call);
    if (record?.chosen.definition?.binding.node !== binding.node) return [];
    return [...record.parameters].flatMap(([{ value, star }, { node }]) => {
      const type = checker.standard.widen(passedType(checker, trace.types.get(value) ?? UNKNOWN));
      return star || isDynamic(withoutNone(type)) ? [] : [{ call, parameter: node, type }];
    });
  });
}

function callsByName({ file }: Analysis, { node, scope }: FunctionBinding): ast.Call[] {
  const name = node.name.text === "__init__" && scope.node.kind === "ClassDef" ? scope.node.name : node.name;
  const calls: ast.Call[] = [];
  for (const offset of name.text ? spellingsOf(file.source.text, name.text) : []) {
    const call = callOfName(siteAt(file, offset));
    if (call && calls.push(call) === MAX_CALLERS_READ) break;
  }
  return calls;
}
