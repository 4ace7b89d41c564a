/** What the checker knows of the node that a hover is about. */
import { type ClassMember, findMember, memberBinding } from "../../checker/declarations/class-members";
import { importTarget, moduleType, resolveModule, resolveName } from "../../checker/declarations/imports";
import { type Meaning, meaningOf, meaningOfSymbol } from "../../checker/declarations/meanings";
import { signatureContext } from "../../checker/declarations/signatures";
import { declaredBinding, symbolType } from "../../checker/declarations/symbols";
import { typedDictShape } from "../../checker/declarations/typed-dicts";
import { createBody } from "../../checker/engine/body";
import type { CallRecord, Trace } from "../../checker/engine/trace";
import { infer } from "../../checker/expressions/infer";
import { memberOf } from "../../checker/members/members";
import { runtimeInstance } from "../../checker/relations/runtime-class";
import type { Analysis } from "../../project/workspace";
import { scopeOf } from "../../scopes/binder";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { substitute } from "../../types/substitute";
import { type FunctionType, type Parameter, stringValueOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import type { Target } from "./target";

/** A target in its file. */
export interface Site extends Analysis, Target {
  readonly trace: Trace;
  readonly scope: Scope;
}

export interface Annotation {
  readonly scope: Scope;
  readonly node: ast.Expression;
}

export interface Subject {
  readonly type: Type;
  /** What the name refers to, or declares. */
  readonly symbol?: NameSymbol | undefined;
  readonly member?: ClassMember | undefined;
  readonly meaning?: Meaning | undefined;
  /** The annotation that its type comes from. */
  readonly annotation?: Annotation | undefined;
}

export function subjectOf(site: Site): Subject | undefined {
  const { checker, node, scope, trace } = site;
  if (node.kind === "Identifier") return identifierSubject(site, node);
  const type = typeIn(site, node);
  const meaning = meaningOf(
    checker,
    scope,
    node,
    site.ancestors.some(({ kind }) => kind === "String"),
  );
  if (node.kind === "Name") {
    const symbol = trace.symbols.get(node) ?? resolveName(checker, scope, node.text);
    return { type, symbol, meaning, annotation: symbol && annotationOfSymbol(site, symbol) };
  }
  if (node.kind === "Attribute")
    return { type, meaning, ...declarationOf(site, typeIn(site, node.value), node.name.text) };
  if (node.kind === "Subscript") return { type, annotation: annotationOfItem(site, node) };
  const chosen = node.kind === "Call" ? trace.calls.get(node)?.chosen : undefined;
  return { type, annotation: chosen && returnAnnotationOf(site, chosen) };
}

/** What the checker passed over, such as code that is never reached, has the type that declarations alone give it. */
function typeIn({ checker, scope, trace }: Site, node: ast.Expression): Type {
  return trace.types.get(node) ?? infer(createBody(checker, scope), node);
}

function declarationOf(site: Site, receiver: Type, name: string): Omit<Subject, "type"> {
  const found = armsOf(receiver)
    .map((arm) => memberOf(site.checker, arm, name))
    .find((member) => member?.declaration ?? member?.symbol);
  if (found?.symbol) return { symbol: found.symbol, annotation: annotationOfSymbol(site, found.symbol) };
  const member = found?.declaration ?? memberThroughSuper(site, name);
  return { member, annotation: member && annotationOfMember(site, member) };
}

function memberThroughSuper({ checker, node, trace }: Site, name: string): ClassMember | undefined {
  const method = trace.types.get(node);
  const owner = method?.kind === "function" ? method.definition?.owner : undefined;
  return owner && findMember(checker, owner, name);
}

function annotationOfMember(site: Site, member: ClassMember): Annotation | undefined {
  const binding = memberBinding(member);
  return binding && annotationOfSymbol(site, binding.symbol);
}

/** For a function, which matters when it is a property, that is its return annotation. */
function annotationOfSymbol({ checker }: Site, symbol: NameSymbol): Annotation | undefined {
  const seen = new Set<NameSymbol>();
  for (let [first] = symbol.bindings; first?.kind === "importFrom" && !seen.has(symbol); [first] = symbol.bindings) {
    seen.add(symbol);
    const target = importTarget(checker, first);
    if (target.kind === "symbol") symbol = target.symbol;
  }
  const binding = declaredBinding(symbol) ?? symbol.bindings[0];
  if (binding?.kind === "variable") return binding.annotation && { scope: binding.scope, node: binding.annotation };
  if (binding?.kind === "function")
    return binding.node.returns && { scope: signatureContext(checker, binding).scope, node: binding.node.returns };
  const node = binding?.kind === "parameter" ? binding.node.annotation : undefined;
  return node && symbol.scope.parent && { scope: symbol.scope.parent, node };
}

export function returnAnnotationOf({ checker }: Analysis, { definition }: FunctionType): Annotation | undefined {
  const node = definition?.binding.node.returns;
  return node && { scope: signatureContext(checker, definition.binding).scope, node };
}

function annotationOfItem(site: Site, { value, index }: ast.Subscript): Annotation | undefined {
  const [receiver, keyType] = [site.trace.types.get(value), site.trace.types.get(index)];
  const key = keyType && stringValueOf(keyType);
  if (!receiver || key === undefined) return undefined;
  const symbol = typedDictShape(site.checker, receiver)?.items.get(key)?.scope.symbols.get(key);
  return symbol && annotationOfSymbol(site, symbol);
}

function identifierSubject(site: Site, node: ast.Identifier): Subject | undefined {
  const { checker, ancestors, scope, trace } = site;
  const parent = ancestors.at(-1);
  const named = (symbol: NameSymbol | undefined): Subject | undefined =>
    symbol && {
      type: trace.types.get(node) ?? symbolType(checker, symbol),
      symbol,
      meaning: meaningOfSymbol(checker, symbol),
      annotation: annotationOfSymbol(site, symbol),
    };
  switch (parent?.kind) {
    case "Argument":
      return keywordSubject(site, parent, node.text);
    case "ClassPattern": {
      const argument = parent.args.find(({ name }) => name === node);
      const [cls, type] = [typeIn(site, parent.cls), argument && trace.subjects.get(argument.pattern)];
      return type && { type, ...(cls.kind === "class" && declarationOf(site, cls.instance, node.text)) };
    }
    case "ModuleName": {
      const location = resolveModule(checker, scope, parent, parent.parts.indexOf(node) + 1);
      return { type: location ? moduleType(checker, location) : UNKNOWN };
    }
    case "ImportedName":
      return named(resolveName(checker, scope, (parent.alias ?? parent.name).text));
    case "Parameter": {
      const symbol = scope.symbols.get(node.text);
      const subject = named(symbol);
      // The header's trace has the type of each value of `*args`, and nothing of what a parameter inherits.
      return subject && symbol && scope.kind === "function"
        ? { ...subject, type: symbolType(checker, symbol) }
        : subject;
    }
    default:
      return named(resolveName(checker, scope, node.text));
  }
}

function keywordSubject(site: Site, argument: ast.Argument, name: string): Subject {
  const { checker, ancestors, trace } = site;
  const call = ancestors.at(-2);
  const record = call?.kind === "Call" ? trace.calls.get(call) : undefined;
  const parameter = record?.parameters.get(argument);
  if (call?.kind !== "Call" || !record || !parameter) return { type: typeIn(site, argument.value) };
  const type = solved(record, parameter.type);
  const symbol = symbolOfParameter(record.chosen, parameter);
  if (symbol) return { type, symbol, annotation: annotationOfSymbol(site, symbol) };
  // The parameters of a dataclass's or a named tuple's constructor are its fields.
  const callee = typeIn(site, call.callee);
  const cls = callee.kind === "class" ? runtimeInstance(checker, callee.instance)?.cls : undefined;
  const member = cls && findMember(checker, cls, name);
  return { type, member, annotation: member && annotationOfMember(site, member) };
}

function solved({ solution }: CallRecord, type: Type): Type {
  return substitute(type, (variable) => solution.get(variable));
}

function symbolOfParameter({ definition }: FunctionType, { node }: Parameter): NameSymbol | undefined {
  if (!definition || !node || !definition.binding.node.parameters.includes(node)) return undefined;
  return scopeOf(definition.binding.node, definition.binding.scope).symbols.get(node.name.text);
}
