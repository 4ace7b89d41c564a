/** The annotation that a mismatched value was held against. */
import type { Location } from "../../diagnostics/finding";
import type { Analysis } from "../../project/workspace";
import { annotationScopeOf } from "../../scopes/binder";
import type { Binding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { subscriptArguments } from "../semantics/annotations";
import { classOfScope, shapeOf } from "../semantics/classes";
import { findMember, memberBinding, memberOf } from "../semantics/members";
import { declaredBinding, fullNameOf } from "../semantics/names";
import { bodyScopeAt, traceAt } from "../semantics/traces";
import { type Impact, impactOfName, mentionOf, type Problem } from "./proposal";
import { areVariablesRead, isSignatureRead } from "./run-time-readers";

export interface DeclaredAnnotation {
  /** Of the file that it is written in. */
  readonly analysis: Analysis;
  readonly scope: Scope;
  /** The part that gives the value's type: inside any qualifiers, and for an item, the type argument. */
  readonly node: ast.Expression;
  /** The quote that it stands in, or "" in a type comment. Absent when Python may evaluate it. */
  readonly quote: string | undefined;
  /** What it annotates, in words. */
  readonly subject: string;
  readonly parameter: ast.Parameter | undefined;
  /** The default of the parameter, or the value that the variable is declared with. */
  readonly initialValue: ast.Expression | undefined;
  /** A library may act on it, so that changing it can change a run. */
  readonly isReadAtRunTime: boolean;
  readonly impact: Impact;
}

/** Absent when there is none, or it is not the user's to change. */
export function annotationBehind(problem: Problem): DeclaredAnnotation | undefined {
  const { finding, analysis } = problem;
  switch (finding.kind) {
    case "wrongDefault":
    case "wrongReturn":
    case "wrongItem":
      return annotationAt(problem, finding.data.declared);
    case "wrongAssignment":
      return annotationOfBinding(problem, finding.data.binding);
    case "missingReturn":
      return annotationAt(problem, { path: analysis.file.path, span: finding.span });
    case "wrongYield": {
      const { node } = bodyScopeAt(analysis.file, finding.span.start);
      const returns = node.kind === "FunctionDef" ? node.returns : undefined;
      return typeArgument(returns && annotationAt(problem, { path: analysis.file.path, span: returns }), 0);
    }
    case "wrongItemAssignment": {
      const statement = pathAround(problem).findLast((node) => node.kind === "Assign");
      const [target] = statement?.targets ?? [];
      return target?.kind === "Subscript" ? itemAnnotation(problem, target.value, finding.data.target) : undefined;
    }
    case "wrongArgument":
      return annotationAt(problem, finding.data.declared) ?? annotationThroughCallee(problem, finding.data);
    default:
      return undefined;
  }
}

function pathAround({ analysis, finding: { span } }: Problem): ast.Node[] {
  return pathTo(analysis.file.parsed.tree, span.start).filter((node) => node !== span && node.end >= span.end);
}

/** A field of a dataclass or a named tuple, or the items of the collection whose method is called. */
function annotationThroughCallee(
  problem: Problem,
  { parameter, target }: { parameter: { name: string }; target: Type },
): DeclaredAnnotation | undefined {
  const { analysis } = problem;
  const call = pathAround(problem).findLast((node) => node.kind === "Call");
  const callee = call && traceAt(analysis, call.start).types.get(call.callee);
  if (callee?.kind === "class" && callee.instance.kind === "instance") {
    const field = findMember(analysis.checker, callee.instance.cls, parameter.name);
    const annotation = annotationOfBinding(problem, field && memberBinding(field));
    return annotation?.scope.kind === "class" ? annotation : undefined;
  }
  const isStoring = call?.callee.kind === "Attribute" && /^(append|appendleft|add|insert)$/.test(call.callee.name.text);
  return isStoring && call.callee.kind === "Attribute" ? itemAnnotation(problem, call.callee.value, target) : undefined;
}

function itemAnnotation(problem: Problem, collection: ast.Expression, item: Type): DeclaredAnnotation | undefined {
  const { analysis } = problem;
  const { types, symbols } = traceAt(analysis, collection.start);
  const type = types.get(collection);
  const owner = collection.kind === "Attribute" ? types.get(collection.value) : undefined;
  const member =
    owner && collection.kind === "Attribute" ? memberOf(analysis.checker, owner, collection.name.text) : undefined;
  const symbol = collection.kind === "Name" ? symbols.get(collection) : undefined;
  const binding = symbol ? declaredBinding(symbol) : member?.declaration && memberBinding(member.declaration);
  const annotation = annotationOfBinding(problem, binding);
  // Its callers would have to change too, since a collection that is written to is invariant.
  if (type?.kind !== "instance" || annotation?.parameter) return undefined;
  return typeArgument(annotation, type.args.lastIndexOf(item));
}

function typeArgument(annotation: DeclaredAnnotation | undefined, index: number): DeclaredAnnotation | undefined {
  const node = annotation?.node.kind === "Subscript" ? subscriptArguments(annotation.node)[index] : undefined;
  return annotation && node && withinWrappers({ ...annotation, node, subject: `the items of ${annotation.subject}` });
}

function annotationOfBinding(problem: Problem, binding: Binding | undefined): DeclaredAnnotation | undefined {
  const path = binding && problem.analysis.checker.fileOf(binding.scope).path;
  return binding && path ? annotationAt(problem, { path, span: binding.node }) : undefined;
}

/** `location` is somewhere in a parameter, an annotated assignment or a return annotation. */
function annotationAt({ analysis: own }: Problem, location: Location | undefined): DeclaredAnnotation | undefined {
  const file = location && own.project.fileAt(location.path);
  if (!location || !file || (file.origin !== "workspace" && file !== own.file)) return undefined;
  const { start } = location.span;
  const path = pathTo(file.parsed.tree, start);
  const outer = bodyScopeAt(file, start);
  const definition = path.findLast((node) => node.kind === "FunctionDef");
  const holder = path.findLast(({ kind }) => /^(Parameter|AnnotatedAssign|Assign|FunctionDef)$/.test(kind));
  const base = { analysis: { ...own, file }, quote: undefined, parameter: undefined, initialValue: undefined };

  if (holder?.kind === "AnnotatedAssign" || holder?.kind === "Assign") {
    const [target, ...others] = holder.kind === "Assign" ? holder.targets : [holder.target];
    const node = holder.kind === "Assign" ? holder.typeComment : holder.annotation;
    const name = target?.kind === "Attribute" ? target.name.text : target?.kind === "Name" ? target.text : undefined;
    if (!node || !name || others.length > 0) return undefined;
    const impact = impactOfName(name, target?.kind === "Name" ? outer : file.scope);
    return withinWrappers({
      ...base,
      scope: outer,
      node,
      subject: `\`${name}\``,
      impact,
      initialValue: holder.value,
      isReadAtRunTime:
        holder.kind === "AnnotatedAssign" && target?.kind === "Name" && areVariablesRead(base.analysis, outer),
      quote: holder.kind === "Assign" ? "" : undefined,
    });
  }
  if (!definition || start >= definition.headerEnd) return undefined;
  const scope = annotationScopeOf(definition, outer);
  const name = definition.name.text;
  const isReadAtRunTime = isSignatureRead(base.analysis, outer, definition);
  const quote = definition.hasTypeComments ? "" : undefined;
  const parameter = definition.parameters.find(
    (each) => each === holder || path.some((node) => node === each.annotation),
  );
  if (parameter) {
    const subject = `\`${parameter.name.text}\``;
    const impact = impactOfParameter(own, outer, definition, parameter);
    const { annotation: node, defaultValue: initialValue } = parameter;
    return (
      node && withinWrappers({ ...base, scope, node, subject, quote, parameter, initialValue, isReadAtRunTime, impact })
    );
  }
  const owner = outer.node.kind === "ClassDef" && name.startsWith("__") ? outer.node.name.text : name;
  const impact = impactOfName(owner, outer);
  const subject = `the return type of \`${name}\``;
  const { returns } = definition;
  return returns && start >= returns.start
    ? withinWrappers({ ...base, scope, node: returns, subject, quote, isReadAtRunTime, impact })
    : undefined;
}

/** Callers lose nothing by a wider parameter. An override does, and so does what is inferred from it. */
function impactOfParameter(
  { checker }: Analysis,
  outer: Scope,
  definition: ast.FunctionDef,
  parameter: ast.Parameter,
): Impact {
  const name = definition.name.text;
  const stored: string[] = [];
  forEachNode(definition, (node) => {
    for (const target of node.kind === "Assign" ? node.targets : []) {
      const isFromParameter = node.kind === "Assign" && usesName(node.value, parameter.name.text);
      if (target.kind === "Attribute" && isFromParameter) stored.push(target.name.text);
    }
  });
  const isProtocol = outer.kind === "class" && shapeOf(checker, classOfScope(checker, outer)).isProtocol;
  const isConstructor = name === "__init__" || name === "__new__";
  if (stored.length > 0 || isProtocol || (!definition.returns && !isConstructor)) {
    const names = isConstructor ? stored : [name, ...stored];
    return impactOfName(`(${names.join("|") || name})`, outer);
  }
  const files = outer.kind === "class" && !isConstructor ? mentionOf(name, "def\\s+") : undefined;
  return { users: mentionOf(name), endsThere: true, files };
}

function usesName(root: ast.Node, name: string): boolean {
  let isUsed = false;
  forEachNode(root, (node) => (isUsed ||= node.kind === "Name" && node.text === name));
  return isUsed;
}

const WRAPPERS = /^(typing\.(Annotated|ClassVar|Final|Required|NotRequired|ReadOnly)|dataclasses\.InitVar)$/;

function withinWrappers(annotation: DeclaredAnnotation): DeclaredAnnotation | undefined {
  const { analysis, scope, node } = annotation;
  if (node.kind === "String") {
    const inner = node.quoted?.expression;
    const hasOwnOffsets = inner && node.quoted?.isValid && inner.start > node.start;
    return hasOwnOffsets
      ? withinWrappers({ ...annotation, node: inner, quote: analysis.file.source.text.charAt(node.end - 1) })
      : undefined;
  }
  const isWrapped = node.kind === "Subscript" && WRAPPERS.test(fullNameOf(analysis.checker, scope, node.value));
  const [inner] = isWrapped ? subscriptArguments(node) : [];
  return inner ? withinWrappers({ ...annotation, node: inner }) : annotation;
}
