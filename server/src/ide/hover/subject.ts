/** What the checker knows of the node that a hover is about. */
import type { ClassMember } from "../../checker/declarations/class-members";
import type { Meaning } from "../../checker/declarations/meanings";
import type { CallRecord, Trace } from "../../checker/engine/trace";
import type { Member } from "../../checker/members/members";
import type { Supplier } from "../../checker/members/suppliers";
import type { Analysis } from "../../project/workspace";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NEVER, UNKNOWN } from "../../types/create";
import { substitute } from "../../types/substitute";
import { stringValueOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { type Annotation, annotationOfMember, annotationOfSymbol, returnAnnotationOf } from "../semantics/annotations";
import { classOfValue } from "../semantics/classes";
import { symbolOfParameter } from "../semantics/functions";
import { attributeAt, findMember, memberOf } from "../semantics/members";
import { moduleType, resolveModule } from "../semantics/modules";
import { meaningOf, meaningOfSymbol, resolveName, symbolType } from "../semantics/names";
import { typedDictShape } from "../semantics/relations";
import { tracedType } from "../semantics/types";
import type { HoverTarget } from "./target";

/** A target in its file. */
export interface HoverSite extends Analysis, HoverTarget {
  readonly trace: Trace;
  readonly scope: Scope;
}

export interface Subject {
  readonly type: Type;
  /** What the name refers to, or declares. */
  readonly symbol?: NameSymbol | undefined;
  readonly member?: ClassMember | undefined;
  /** Why the value has a member that its class does not declare. */
  readonly supplier?: Supplier | undefined;
  readonly meaning?: Meaning | undefined;
  /** The annotation that its type comes from. */
  readonly annotation?: Annotation | undefined;
}

export function subjectOf(site: HoverSite): Subject | undefined {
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
    return { type, symbol, meaning, annotation: symbol && annotationOfSymbol(site.checker, symbol) };
  }
  if (node.kind === "Attribute") {
    const members = armsOf(typeIn(site, node.value)).map((arm) => attributeAt(checker, scope, node, arm));
    return { type, meaning, ...declarationOf(site, members) };
  }
  if (node.kind === "Subscript") return { type, annotation: annotationOfItem(site, node) };
  const chosen = node.kind === "Call" ? trace.calls.get(node)?.chosen : undefined;
  return { type, annotation: chosen && returnAnnotationOf(site.checker, chosen) };
}

/** Hover says `Never` where the checks leave nothing, since that is what its reader needs to know. */
function typeIn(site: HoverSite, node: ast.Expression): Type {
  return site.trace.types.get(node) === NEVER ? NEVER : tracedType(site, site.trace, site.scope, node);
}

/** `members` has one for each arm of the receiver. */
function declarationOf({ checker }: HoverSite, members: readonly (Member | undefined)[]): Omit<Subject, "type"> {
  const found = members.find((member) => member?.declaration ?? member?.symbol);
  if (found?.symbol) return { symbol: found.symbol, annotation: annotationOfSymbol(checker, found.symbol) };
  const member = found?.declaration;
  const supplier = members.find((each) => each?.supplier)?.supplier;
  return { member, supplier, annotation: member && annotationOfMember(checker, member) };
}

function annotationOfItem(site: HoverSite, { value, index }: ast.Subscript): Annotation | undefined {
  const [receiver, keyType] = [site.trace.types.get(value), site.trace.types.get(index)];
  const key = keyType && stringValueOf(keyType);
  if (!receiver || key === undefined) return undefined;
  const symbol = typedDictShape(site.checker, receiver)?.items.get(key)?.scope.symbols.get(key);
  return symbol && annotationOfSymbol(site.checker, symbol);
}

function identifierSubject(site: HoverSite, node: ast.Identifier): Subject | undefined {
  const { checker, ancestors, scope, trace } = site;
  const parent = ancestors.at(-1);
  const named = (symbol: NameSymbol | undefined): Subject | undefined =>
    symbol && {
      type: trace.types.get(node) ?? symbolType(checker, symbol),
      symbol,
      meaning: meaningOfSymbol(checker, symbol),
      annotation: annotationOfSymbol(site.checker, symbol),
    };
  switch (parent?.kind) {
    case "Argument":
      return keywordSubject(site, parent, node.text);
    case "ClassPattern": {
      const argument = parent.args.find(({ name }) => name === node);
      const [cls, type] = [typeIn(site, parent.cls), argument && trace.subjects.get(argument.pattern)];
      return (
        type && { type, ...(cls.kind === "class" && declarationOf(site, [memberOf(checker, cls.instance, node.text)])) }
      );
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

function keywordSubject(site: HoverSite, argument: ast.Argument, name: string): Subject {
  const { checker, ancestors, trace } = site;
  const call = ancestors.at(-2);
  const record = call?.kind === "Call" ? trace.calls.get(call) : undefined;
  const parameter = record?.parameters.get(argument);
  if (call?.kind !== "Call" || !record || !parameter) return { type: typeIn(site, argument.value) };
  const type = solved(record, parameter.type);
  const symbol = symbolOfParameter(record.chosen, parameter);
  if (symbol) return { type, symbol, annotation: annotationOfSymbol(site.checker, symbol) };
  // The parameters of a dataclass's or a named tuple's constructor are its fields.
  const callee = typeIn(site, call.callee);
  const cls = callee.kind === "class" ? classOfValue(checker, callee.instance) : undefined;
  const member = cls && findMember(checker, cls, name);
  return { type, member, annotation: member && annotationOfMember(site.checker, member) };
}

function solved({ solution }: CallRecord, type: Type): Type {
  return substitute(type, (variable) => solution.get(variable));
}
