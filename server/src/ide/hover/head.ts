/** A hover's first code block, and the notes that belong to it. */
import type { Meaning } from "../../checker/declarations/meanings";
import type { CallRecord } from "../../checker/engine/trace";
import { MAX_EXPANDED_TYPE_LENGTH, MAX_HOVERED_TYPE_LENGTH, MAX_LISTED_ENUM_MEMBERS } from "../../limits";
import type * as ast from "../../syntax/tree";
import { printType } from "../../types/print";
import {
  type ClassInfo,
  type FunctionType,
  isEnumLiteral,
  signaturesOf,
  type Type,
  type TypeVariable,
  type VariableDeclaration,
} from "../../types/type";
import { armsOf, mapArms } from "../../types/union";
import { metadataNote, readableType } from "../display/annotations";
import { excerptOf, oneLine } from "../display/excerpt";
import { codeSpan, inSeries } from "../display/markup";
import { definitionLines, overloadWords, parametersText, signatureText, solutionNote } from "../display/signatures";
import { abridged, wrapped } from "../display/wrap";
import { aliasDefinition } from "../semantics/annotations";
import { ownInstance, typeParametersOf } from "../semantics/classes";
import { declaredSignature, functionBindingOf } from "../semantics/functions";
import { memberType } from "../semantics/members";
import { meaningOfBinding } from "../semantics/names";
import { literalArms } from "../semantics/relations";
import type { HoverSite, Subject } from "./subject";

export interface Head {
  readonly code: string;
  readonly notes: readonly (string | undefined)[];
  /** The function whose documentation suits this use best: the overload that a call chose. */
  readonly signature?: FunctionType | undefined;
  /** Present when it shows a value, whose type may have reasons. */
  readonly valueType?: Type;
}

export function headOf(site: HoverSite, subject: Subject): Head {
  return (
    definitionHead(site, subject) ??
    declarationHead(site, subject) ??
    functionHead(site, subject) ??
    valueHead(site, subject)
  );
}

/** On the name in a `def` or `class` line: that one definition, whatever else has the name. */
function definitionHead(site: HoverSite, { type, symbol }: Subject): Head | undefined {
  const { checker, node, scope } = site;
  const parent = site.ancestors.at(-1);
  if (node.kind !== "Identifier") return undefined;
  const own = symbol?.bindings.find((binding) => binding.kind === "class" && binding.node === parent);
  const meaning = own && meaningOfBinding(checker, own);
  if (meaning?.kind === "class") return classHead(site, meaning.cls);
  const binding = parent?.kind === "FunctionDef" ? functionBindingOf(scope, parent) : undefined;
  if (!binding) return undefined;
  const signature = declaredSignature(checker, binding);
  const isReplaced = (signature.definition?.wrappers.length ?? 0) > 0 && printType(type) !== printType(signature);
  return {
    code: definitionLines(site, node.text, [signature]),
    notes: [isReplaced ? `Its decorators make it ${quoted(type)}` : undefined],
    signature,
  };
}

/** A variable that holds a class or a module for a while is shown as a variable. */
function isVariable({ symbol, member }: Subject): boolean {
  const named = symbol ?? member?.symbol;
  const assigned = named?.bindings.filter(({ kind }) => kind === "variable" || kind === "parameter") ?? [];
  return member?.attribute !== undefined || assigned.length > (named?.scope.kind === "function" ? 0 : 1);
}

function declarationHead(site: HoverSite, subject: Subject): Head | undefined {
  const { type, meaning } = subject;
  if (meaning?.kind === "typeVariable") return variableHead(meaning.declaration);
  if (meaning?.kind === "special") return { code: `typing.${meaning.form}`, notes: [] };
  if (isVariable(subject)) return undefined;
  if (meaning?.kind === "alias" && type.kind !== "none") return aliasHead(site, meaning);
  if (meaning?.kind === "class") return classHead(site, meaning.cls);
  const isNamed = site.node.kind === "Name" || site.node.kind === "Attribute" || site.node.kind === "Identifier";
  return type.kind === "module" && isNamed ? { code: `module ${type.module.name}`, notes: [] } : undefined;
}

function quoted(type: Type): string {
  return codeSpan(abridged(printType(type), MAX_EXPANDED_TYPE_LENGTH));
}

function variableHead(declaration: VariableDeclaration): Head {
  const { name, variety } = declaration;
  const fallback = declaration.defaultType();
  return {
    code: `${name}: ${variety === "paramSpec" ? "ParamSpec" : variety === "variadic" ? "TypeVarTuple" : "TypeVar"}`,
    notes: [limitsNote(declaration), fallback && `Defaults to ${quoted(fallback)}`],
  };
}

function limitsNote({ name, limits }: VariableDeclaration): string | undefined {
  const { bound, constraints } = limits();
  const choices = bound ? [quoted(bound), "a subtype"] : constraints.map(quoted);
  return choices.length > 0 ? `${codeSpan(name)} stands for ${inSeries(choices, "or")}` : undefined;
}

function withParameters(name: string, parameters: readonly TypeVariable[]): string {
  return parameters.length > 0 ? `${name}[${parameters.map((each) => printType(each)).join(", ")}]` : name;
}

function aliasHead(site: HoverSite, { alias }: Meaning & { kind: "alias" }): Head {
  const { parameters, value } = aliasDefinition(site.checker, alias);
  const annotation = { scope: alias.scope, node: alias.valueNode };
  return {
    code: wrapped(`type ${withParameters(alias.name, parameters)} = ${readableType(site, value, annotation)}`),
    notes: [metadataNote(site, annotation)],
  };
}

function classHead(site: HoverSite, cls: ClassInfo): Head {
  const { checker } = site;
  const call = callMadeOn(site);
  const name = withParameters(cls.name, typeParametersOf(checker, cls));
  if (call) {
    const { chosen } = call;
    const constructor = wrapped(cls.name + parametersText(site, chosen));
    return { code: `class ${name}\n${constructor}`, notes: callNotes(call) };
  }
  const file = checker.fileOf(cls.outerScope);
  const bases = cls.node.kind === "ClassDef" && !file.isStub ? cls.node.args.filter((base) => !base.name) : [];
  const basesText = bases.length > 0 ? `(${bases.map((base) => oneLine(file, base)).join(", ")})` : "";
  return { code: wrapped(`class ${name}${basesText}`), notes: [] };
}

/** The record of a call on a union is that of its last arm alone. */
function callAt({ trace }: HoverSite, node: ast.Call): CallRecord | undefined {
  return trace.types.get(node.callee)?.kind === "union" ? undefined : trace.calls.get(node);
}

function callMadeOn(site: HoverSite): CallRecord | undefined {
  const parent = site.ancestors.at(-1);
  return parent?.kind === "Call" && parent.callee === site.node ? callAt(site, parent) : undefined;
}

function callNotes(call: CallRecord): (string | undefined)[] {
  return [overloadWords(call), solutionNote(call)];
}

function functionHead(site: HoverSite, subject: Subject): Head | undefined {
  const { node } = site;
  const { type, member, meaning } = subject;
  if (type.kind !== "function" && type.kind !== "overloaded") return undefined;
  const definition = signaturesOf(type)[0]?.definition;
  const name =
    node.kind === "Attribute" ? node.name.text : node.kind === "Name" || node.kind === "Identifier" ? node.text : "";
  const isMethod =
    member?.symbol?.bindings.some(({ kind }) => kind === "function") &&
    memberType(site.checker, member).kind !== "property";
  const isDefined = type.kind === "overloaded" || definition?.name === name || meaning?.kind === "function" || isMethod;
  if (!name || !isDefined || isVariable(subject)) return undefined;
  const call = callMadeOn(site);
  const owner = member?.owner ?? (node.kind === "Attribute" ? definition?.owner : undefined);
  return {
    code: definitionLines(site, owner ? `${owner.name}.${name}` : name, call ? [call.chosen] : signaturesOf(type)),
    notes: call ? callNotes(call) : [],
    signature: call?.chosen,
  };
}

function valueHead(site: HoverSite, subject: Subject): Head {
  const { file, node } = site;
  const { type, note } = withEnumsShortened(site, shownType(site, subject.type));
  const label = node.kind === "Lambda" ? "lambda" : excerptOf(file, node);
  const text = abridged(readableType(site, type, subject.annotation), MAX_HOVERED_TYPE_LENGTH);
  const called = callMadeOn(site);
  const call = node.kind === "Call" ? callAt(site, node) : undefined;
  const overload = call && overloadWords(call);
  const isCallableObject = called && type.kind === "instance";
  return {
    // An annotation that is written as it prints need not be said twice.
    code: wrapped(label === text && node.kind !== "Name" ? text : `${label}: ${text}`),
    notes: [
      note,
      type.kind === "variable" ? limitsNote(type.declaration) : undefined,
      subject.annotation && metadataNote(site, subject.annotation),
      overload && `${overload}: ${codeSpan(abridged(signatureText(site, call.chosen), MAX_EXPANDED_TYPE_LENGTH))}`,
      call && solutionNote(call),
      isCallableObject ? `Called as ${codeSpan(signatureText(site, called.chosen))}` : undefined,
      ...(called ? callNotes(called) : []),
    ],
    valueType: shownType(site, subject.type),
  };
}

/** Where a variable is declared or assigned, its type is what it may hold, not the one value that it is given. */
function shownType({ checker, node, ancestors, trace }: HoverSite, type: Type): Type {
  const parent = ancestors.at(-1);
  if (parent?.kind === "AnnotatedAssign" && parent.target === node)
    return trace.declared.get(parent.target) ?? trace.types.get(parent.annotation) ?? type;
  const isAssigned = parent?.kind === "Assign" && parent.targets.some((target) => target === node);
  return isAssigned ? checker.standard.widen(type) : type;
}

/** What is left of a large enum is easier to read as the enum and the few members that it has lost. */
function withEnumsShortened({ checker }: HoverSite, type: Type): { type: Type; note?: string } {
  const members = armsOf(type)
    .filter((arm) => arm.kind === "literal")
    .filter(isEnumLiteral);
  const cls = members[0]?.cls;
  const kept = new Set(members.filter((member) => member.cls === cls).map(({ value }) => value));
  if (!cls || kept.size <= MAX_LISTED_ENUM_MEMBERS) return { type };
  const whole = ownInstance(checker, cls);
  const lost = (literalArms(checker, whole) ?? []).filter(({ value }) => !kept.has(value));
  if (lost.length === 0 || lost.length >= kept.size) return { type };
  const names = lost.map(({ value }) => codeSpan(String(value)));
  return {
    type: mapArms(type, (arm) => (arm.kind === "literal" && arm.cls === cls ? whole : arm)),
    note: `Any member of ${codeSpan(cls.name)} but ${inSeries(names)}`,
  };
}
