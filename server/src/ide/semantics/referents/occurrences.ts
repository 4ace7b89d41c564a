/** The name at a place in the text, and what it refers to. */
import { shapeOf } from "../../../checker/declarations/classes";
import { importTarget, moduleMember, resolveModule } from "../../../checker/declarations/imports";
import { implicitModule } from "../../../checker/declarations/meanings";
import type { Checker } from "../../../checker/engine/checker";
import { runtimeInstance } from "../../../checker/relations/runtime-class";
import { lookupName } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { isInstanceOf, type Type } from "../../../types/type";
import { armsOf } from "../../../types/union";
import { attributeAt, superTargetOf } from "../members";
import { symbolAt } from "../names";
import { type Site, siteAt } from "../sites";
import { traceAt } from "../traces";
import { typeOfValue } from "../types";
import type { View } from "../view";
import { isParametrizeName } from "./fixtures";
import { referentsOfKeyword } from "./keywords";
import { referentsOfString } from "./names-in-strings";
import { isPatchedPath, referentsOfPath } from "./patch-targets";
import {
  isRenamingImport,
  membersNamed,
  nameIn,
  type Referent,
  referentsOfImport,
  referentsOfMember,
  referentsOfSupplied,
  referentsOfSymbol,
} from "./referents";
import { speltOccurrenceIn } from "./spelt-occurrences";

export interface Occurrence {
  readonly site: Site;
  readonly name: string;
  /** Inside the quotes, for a string. */
  readonly span: ast.Span;
  /** Present for a name that a library reads out of a longer word, or out of a string. */
  readonly spelt?: readonly Referent[];
}

/** A string that may be a type: names, brackets and bars, but no two words in a row. */
const MAY_BE_TYPE = /^(?![^]*\w\s+\w)[\p{ID_Continue}\s.,|*[\]()'"-]+$/u;

export function occurrenceAt(view: View, offset: number): Occurrence | undefined {
  const { file } = view;
  let site = siteAt(file, offset);
  if (site.node.kind === "String" && !site.node.quoted && MAY_BE_TYPE.test(site.node.value)) {
    // Outside annotations, as in `cast("T", x)`, it takes a check of the body to say that a string is a type.
    traceAt(view, offset);
    site = siteAt(file, offset);
  }
  if (isPatchedPath(site) || isParametrizeName(site)) return wordInString(view, site, offset);
  const whole = occurrenceOf(view, site);
  return (whole && speltOccurrenceIn(view, whole, offset)) ?? whole;
}

/** For a string that holds several names. */
function wordInString({ file }: View, site: Site, offset: number): Occurrence | undefined {
  const { node } = site;
  const start = node.start + 1;
  if (node.kind !== "String" || file.source.slice({ start, end: node.end - 1 }) !== node.value) return undefined;
  const words = [...node.value.matchAll(/\p{ID_Continue}+/gu)].map(({ 0: name, index }) => ({
    site,
    name,
    span: { start: start + index, end: start + index + name.length },
  }));
  return words.find(({ span }) => span.start <= offset && offset <= span.end);
}

export function occurrenceOf({ file }: View, site: Site): Occurrence | undefined {
  const { node } = site;
  if (node.kind !== "Name" && node.kind !== "Identifier" && node.kind !== "String") return undefined;
  const name = node.kind === "String" ? node.value : node.text;
  const span = node.kind === "String" ? { start: node.start + 1, end: node.end - 1 } : node;
  // Escapes and concatenation hide where in a string a name stands.
  const written = file.source.slice(span);
  return name !== "" && (written === name || written.normalize("NFKC") === name) ? { site, name, span } : undefined;
}

/** Nearest first: an imported name is this file's symbol, and then the one that it imports. */
export function referentsOf(view: View, { site, name, span, spelt }: Occurrence): Referent[] {
  if (spelt) return [...spelt];
  const { checker, file } = view;
  const { node, parent, scope } = site;
  if (isPatchedPath(site))
    return referentsOfPath(view, file.source.slice({ start: node.start + 1, end: span.end }).split("."));
  if (node.kind === "String") return referentsOfString(view, site, name);
  if (node.kind === "Name" || !parent) return referentsOfName(checker, site, name);
  const owner = parent.node;
  switch (owner.kind) {
    case "Attribute":
      return referentsOfAttribute(view, scope, owner);
    case "Argument":
      return parent.parent ? referentsOfKeyword(view, parent.parent, name) : [];
    case "ClassPattern":
      return referentsOfMember(checker, typeOfValue(view, scope, owner.cls), name);
    case "ModuleName": {
      const length = owner.parts.findIndex((part) => part === node) + 1;
      const location = resolveModule(checker, scope, owner, length);
      const statement = parent.parent?.node;
      const isBound = length === 1 && statement?.kind === "ImportedModule" && !statement.alias;
      return isBound ? referentsOfName(checker, site, name) : location ? [{ kind: "module", location }] : [];
    }
    case "ImportedName": {
      const statement = parent.parent?.node;
      const isRenamed = isRenamingImport(owner);
      const local = isRenamed && node === owner.name ? [] : referentsOfName(checker, site, name);
      if (statement?.kind !== "ImportFrom" || (isRenamed && node !== owner.name)) return local;
      return [...local, ...referentsOfImported(checker, scope, statement, owner)];
    }
    default:
      return referentsOfName(checker, site, name);
  }
}

function referentsOfName(checker: Checker, site: Site, name: string): Referent[] {
  const { scope } = site;
  const symbol = symbolAt(checker, site, name);
  if (symbol) return referentsOfSymbol(checker, symbol);
  const location = implicitModule(checker, scope, name);
  // A name that only code for another platform binds has no symbol, yet its uses belong together.
  return [location ? { kind: "module", location } : nameIn(scope.module, name)];
}

function referentsOfImported(
  checker: Checker,
  scope: Scope,
  statement: ast.ImportFrom,
  node: ast.ImportedName,
): Referent[] {
  const binding = lookupName(scope, (node.alias ?? node.name).text)?.bindings.find((each) => each.node === node);
  if (binding?.kind === "importFrom") return referentsOfImport(checker, importTarget(checker, binding));
  const location = resolveModule(checker, scope, statement.module);
  return location ? referentsOfImport(checker, moduleMember(checker, location, node.name.text)) : [];
}

export function referentsOfAttribute(view: View, scope: Scope, node: ast.Attribute): Referent[] {
  const { checker } = view;
  const receiver = typeOfValue(view, scope, node.value);
  const declared = declaredReferents(checker, scope, node, receiver);
  if (declared.length > 0) return declared;
  return armsOf(receiver).flatMap((arm) => {
    const member = attributeAt(checker, scope, node, arm);
    return member ? referentsOfSupplied(checker, member, node.name.text) : [];
  });
}

function declaredReferents(checker: Checker, scope: Scope, { value, name }: ast.Attribute, receiver: Type): Referent[] {
  if (value.kind !== "Call" || !isInstanceOf(receiver, "super")) return referentsOfMember(checker, receiver, name.text);
  const target = superTargetOf(checker, scope, value);
  if (!target) return [];
  const self = target.receiver.kind === "class" ? target.receiver.instance : target.receiver;
  const cls = runtimeInstance(checker, self)?.cls;
  const searched = cls && shapeOf(checker, cls).ancestors.has(target.after) ? cls : target.after;
  return membersNamed(checker, searched, name.text, target.after);
}
