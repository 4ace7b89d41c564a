import type { Checker } from "../../checker/engine/checker";
import type { Reason, Trace } from "../../checker/engine/trace";
import type { Workspace } from "../../project/workspace";
import { annotationScopeOf } from "../../scopes/binder";
import type { Binding, Scope, VariableBinding } from "../../scopes/scope";
import { endOfLine } from "../../syntax/characters";
import type * as ast from "../../syntax/tree";
import { isSameType } from "../../types/same";
import { isDynamic, type Type } from "../../types/type";
import { annotationText } from "../editing/annotation-text";
import type { TextEdit } from "../editing/edits";
import { insertion } from "../editing/layout";
import { classOfScope, shapeOf, typeParametersOf } from "../semantics/classes";
import { definitionOf, functionBindingOf, inferredReturnType, isTrivialBody } from "../semantics/functions";
import { bindingType, isPrivateName, meaningOf, meaningOfBinding, symbolAt } from "../semantics/names";
import { referentsOfAttribute } from "../semantics/referents/occurrences";
import { bindingsOf } from "../semantics/referents/referents";
import { isAssignable, withoutCoveredArms } from "../semantics/relations";
import { forEachSiteOfBody, isTarget, lastNameOf, rootSite, type Site } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { traceAt } from "../semantics/traces";
import { type View, viewOf } from "../semantics/view";
import { type HintLabel, typeLabel } from "./hint-labels";

export type InlayHintKind = "variableTypes" | "returnTypes" | "parameterNames" | "narrowedTypes";

/** Which kinds to give. */
export type InlayHintOptions = Readonly<Record<InlayHintKind, boolean>>;

export interface InlayHint extends HintLabel {
  readonly offset: number;
  readonly kind: InlayHintKind;
  /** What a double click writes: the annotation, with the imports that it needs. Absent when it cannot be spelt. */
  readonly edits?: readonly TextEdit[] | undefined;
}

/** In order of position. Only the bodies that have something to hint at within the span are traced. */
export function* inlayHintsIn(
  workspace: Workspace,
  path: string,
  span: ast.Span,
  options: InlayHintOptions,
): Steps<InlayHint[]> {
  const view = viewOf(workspace, path);
  if (!view || view.file.isStub) return [];
  const hints: InlayHint[] = [];
  const owners = [rootSite(view.file)];
  for (const owner of owners) {
    const sites: Site[] = [];
    forEachSiteOfBody(view.file, owner, (site) => {
      if (site.node.start <= span.end && span.start <= site.node.end) sites.push(site);
    });
    const explained = new Set<Reason>();
    for (const site of sites.sort((a, b) => a.node.start - b.node.start)) {
      const { kind } = site.node;
      if (kind === "FunctionDef" || kind === "ClassDef") owners.push(site);
      const found = hintsAt(view, site, options, explained);
      hints.push(...found);
      if (found.length > 0) yield;
    }
    yield;
  }
  return hints.filter(({ offset }) => span.start <= offset && offset <= span.end).sort((a, b) => a.offset - b.offset);
}

function hintsAt(view: View, site: Site, options: InlayHintOptions, explained: Set<Reason>): InlayHint[] {
  const { node, scope, isType } = site;
  if (node.kind === "FunctionDef") return options.returnTypes ? returnHints(view, scope, node) : [];
  if (node.kind === "Call") return options.parameterNames ? parameterHints(traceOfNode(view, node), node) : [];
  if ((node.kind !== "Name" && node.kind !== "Attribute") || isType) return [];
  if (isTarget(site)) return options.variableTypes ? variableHints(view, site, node) : [];
  return options.narrowedTypes ? narrowingHints(view, node, explained) : [];
}

function traceOfNode(view: View, node: ast.Node): Trace {
  return traceAt(view, node.start);
}

function variableHints(view: View, site: Site, node: ast.Name | ast.Attribute): InlayHint[] {
  const { checker } = view;
  // A name that is unpacked gets none: `row: str, seat: str = …` would look like code that cannot run.
  const statement = site.parent;
  if (statement?.node.kind !== "Assign" || lastNameOf(node) === "_") return [];
  const bindings = bindingsAt(view, site, node);
  const binding = bindings.find((each) => each.node === node);
  if (binding?.kind !== "variable" || bindings.some(isAnnotated) || isEvident(view, binding)) return [];
  const found = traceOfNode(view, node).types.get(node);
  if (!found || found.kind === "never") return [];
  const type = hintedType(checker, found);
  if (!isTelling(type) || repeatsEarlier(view, binding, bindings, type)) return [];

  const canAnnotate =
    binding === bindings[0] &&
    statement.node.targets.every((target) => target === node) &&
    takesAnnotation(binding) &&
    bindings.every((other) => other === binding || isAssignable(checker, bindingType(checker, other), type));
  const edits = canAnnotate ? annotationEdits(view, site.scope, node.end, ": ", type) : undefined;
  return [{ offset: node.end, kind: "variableTypes", ...typeLabel(view, ": ", type), edits }];
}

function hintedType(checker: Checker, type: Type): Type {
  return withoutCoveredArms(checker, checker.standard.widen(type));
}

/** `list[Unknown]` says no more than `[]` does. */
function isTelling(type: Type): boolean {
  const args = type.kind === "instance" ? type.args : type.kind === "tuple" ? type.elements : [];
  return !isDynamic(type) && (args.length === 0 || args.some(({ kind }) => kind !== "unknown"));
}

/** Whether the reader has just seen the type: at the variable's first assignment, or on the parameter that it copies. */
function repeatsEarlier({ checker }: View, binding: VariableBinding, [first]: readonly Binding[], type: Type): boolean {
  const { value, scope } = binding;
  const [copied] = (value?.kind === "Name" ? scope.symbols.get(value.text)?.bindings : undefined) ?? [];
  const seen = [first !== binding && first?.scope === scope && first, copied && isAnnotated(copied) && copied];
  return seen.some((each) => each && isSameType(hintedType(checker, bindingType(checker, each)), type));
}

function bindingsAt(view: View, site: Site, node: ast.Name | ast.Attribute): readonly Binding[] {
  if (node.kind === "Name") return symbolAt(view.checker, site, node.text)?.bindings ?? [];
  const [member] = referentsOfAttribute(view, site.scope, node);
  return member?.kind === "name" ? bindingsOf(member) : [];
}

function isAnnotated(binding: Binding): boolean {
  if (binding.kind === "parameter") return binding.node.annotation !== undefined;
  return binding.kind === "variable" && binding.annotation !== undefined;
}

/** A literal, a call of a class, an alias and a member of an enum say what they are. */
function isEvident({ checker }: View, binding: VariableBinding): boolean {
  const { value, scope, symbol } = binding;
  if (/^__.+__$/.test(symbol.name)) return true;
  if (scope.kind === "class" && shapeOf(checker, classOfScope(checker, scope)).isEnum) return true;
  if (!value) return false;
  const literal = value.kind === "Unary" && value.operator !== "not" ? value.operand : value;
  if (["Number", "String", "FormattedString", "Constant", "Lambda"].includes(literal.kind)) return true;
  if (value.kind === "Call") {
    const callee = meaningOf(checker, scope, value.callee);
    if (callee.kind === "class" && typeParametersOf(checker, callee.cls).length === 0) return true;
  }
  return !["variable", "unknown"].includes(meaningOfBinding(checker, binding).kind);
}

/** A `global` name cannot be annotated, and in a class with a decorator or a base an annotation may make a field. */
function takesAnnotation({ node, scope, symbol }: VariableBinding): boolean {
  if (node.kind === "Attribute") return true;
  const owner = scope.node;
  return symbol.scope === scope && (owner.kind !== "ClassDef" || owner.decorators.length + owner.args.length === 0);
}

function returnHints(view: View, scope: Scope, node: ast.FunctionDef): InlayHint[] {
  const { checker, file } = view;
  const binding = functionBindingOf(scope, node);
  if (!binding || node.returns || isTrivialBody(node.body)) return [];
  const { isAbstract, isOverload } = definitionOf(checker, binding);
  const tail = /\)\s*:$/.exec(file.source.text.slice(node.name.end, node.headerEnd));
  if (!tail || isAbstract || isOverload) return [];
  const type = hintedType(checker, inferredReturnType(checker, binding));
  // Most functions return nothing, and every test does.
  if (type.kind === "none" || !isTelling(type)) return [];
  const offset = node.name.end + tail.index + 1;
  const edits = annotationEdits(view, annotationScopeOf(node, scope), offset, " -> ", type);
  return [{ offset, kind: "returnTypes", ...typeLabel(view, "-> ", type), edits }];
}

function annotationEdits(view: View, scope: Scope, offset: number, lead: string, type: Type): TextEdit[] | undefined {
  const written = annotationText(view, scope, offset, type);
  return written && [...written.imports, insertion(offset, lead + written.text)];
}

function parameterHints({ calls }: Trace, call: ast.Call): InlayHint[] {
  const last = call.args.findLast(({ name, star }) => !name && star !== "**");
  return call.args.flatMap((argument): InlayHint[] => {
    const parameter = argument.name || argument.star ? undefined : calls.get(call)?.parameters.get(argument);
    if (parameter?.mode !== "standard" || isPrivateName(parameter.name)) return [];
    const { name } = parameter;
    if (lastNameOf(argument.value)?.replace(/^_+/, "").toLowerCase() === name.toLowerCase()) return [];
    // No positional argument may follow a keyword, and these two forms would need brackets after one.
    const { value, start } = argument;
    const isBare = value.kind === "Walrus" || (value.kind === "Comprehension" && value.form === "generator");
    const edits = argument === last && !isBare ? [insertion(start, `${name}=`)] : undefined;
    return [{ offset: start, kind: "parameterNames", label: [{ text: `${name}=` }], edits }];
  });
}

/** At the end of the line that first reads a place after a condition has narrowed it. */
function narrowingHints(view: View, node: ast.Name | ast.Attribute, explained: Set<Reason>): InlayHint[] {
  const { source } = view.file;
  const reason = traceOfNode(view, node).reasons.get(node);
  if (reason?.kind !== "narrowed" || explained.has(reason) || reason.before === reason.after) return [];
  explained.add(reason);
  const label = typeLabel(view, `${source.slice(node).replace(/\s+/g, "")}: `, reason.after);
  return [{ offset: endOfLine(source.text, node.end), kind: "narrowedTypes", ...label }];
}
