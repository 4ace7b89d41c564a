/** How a name is shown in the list, and how well its type suits the place. */
import type { Checker } from "../../checker/engine/checker";
import { MAX_COMPLETION_DETAIL_LENGTH } from "../../limits";
import { printType, printWidened } from "../../types/print";
import { eraseVariables } from "../../types/substitute";
import {
  type FunctionType,
  isDynamic,
  isEnumLiteral,
  isInstanceOf,
  returnTypeOf,
  signaturesOf,
  type Type,
} from "../../types/type";
import { armsOf } from "../../types/union";
import { documentationOf } from "../display/documentation";
import { codeBlock, type Markup } from "../display/markup";
import { definitionLines } from "../display/signatures";
import { wrapped } from "../display/wrap";
import { shapeOf } from "../semantics/classes";
import { deprecationIn } from "../semantics/names";
import { isAssignable } from "../semantics/relations";
import type { CompletionKind, Offer } from "./completion";
import type { CompletionSite } from "./site";

/** `place` says whether the name is a member of a class. */
export function describeValue(
  checker: Checker,
  label: string,
  type: Type | undefined,
  place: "name" | "member",
): Offer {
  const plain = place === "member" ? "field" : /^[A-Z][A-Z\d_]+$/.test(label) ? "constant" : "variable";
  const kind = (type && kindOf(checker, label, type, place)) ?? plain;
  return { label, kind, labelDetail: type && detailOf(type, kind), isDeprecated: type && isDeprecated(checker, type) };
}

function kindOf(checker: Checker, label: string, type: Type, place: "name" | "member"): CompletionKind | undefined {
  switch (type.kind) {
    case "module":
      return "module";
    case "property":
      return "property";
    case "function":
    case "overloaded":
      return place === "member" ? "method" : "function";
    case "class":
      if (type.form === "subclasses") return undefined;
      return type.instance.kind === "instance" && shapeOf(checker, type.instance.cls).isEnum ? "enum" : "class";
    case "typeForm":
      return type.denoted.kind === "variable" ? "typeParameter" : "class";
    case "literal":
      return isEnumLiteral(type) && type.value === label ? "enumMember" : undefined;
    default:
      return isInstanceOf(type, "typing.TypeVar") ? "typeParameter" : undefined;
  }
}

function detailOf(type: Type, kind: CompletionKind): string | undefined {
  if (type.kind === "overloaded") return "(…)";
  if (type.kind === "function") return shortened(outline(type));
  const hasType = kind === "variable" || kind === "constant" || kind === "field";
  return hasType ? typeDetail(type) : undefined;
}

export function typeDetail(type: Type): string | undefined {
  return type.kind === "unknown" ? undefined : shortened(`: ${printWidened(type)}`);
}

/** The parameters' names, and the return type only where it is written: inferring them all would be slow. */
function outline(signature: FunctionType): string {
  const names = signature.parameters.map(
    ({ name, mode, type }) => (mode === "variadic" ? "*" : mode === "keywords" ? "**" : "") + (name || printType(type)),
  );
  const returns = writtenReturn(signature);
  return `(${names.join(", ")})${returns ? ` -> ${printType(returns)}` : ""}`;
}

function writtenReturn(signature: FunctionType): Type | undefined {
  const isInferred = typeof signature.returns === "function" && !signature.definition?.binding.node.returns;
  return isInferred ? undefined : returnTypeOf(signature);
}

export function shortened(text: string): string {
  return text.length > MAX_COMPLETION_DETAIL_LENGTH ? `${text.slice(0, MAX_COMPLETION_DETAIL_LENGTH - 1)}…` : text;
}

function isDeprecated(checker: Checker, type: Type): boolean {
  if (type.kind === "function" || type.kind === "overloaded")
    return signaturesOf(type).every(({ definition }) => definition?.deprecation !== undefined);
  if (type.kind !== "class" || type.form !== "bare" || type.instance.kind !== "instance") return false;
  const { node, outerScope } = type.instance.cls;
  return node.kind === "ClassDef" && deprecationIn(checker, outerScope, node.decorators) !== undefined;
}

export const Fit = { Value: 0, Result: 1, Neither: 2 } as const;

/** Tells whether a value, or else the result of calling it, is of the expected type. Absent when any would do. */
export function fitFor(checker: Checker, expected: Type | undefined): ((type: Type | undefined) => number) | undefined {
  const wanted = expected && eraseVariables(expected);
  if (!wanted || armsOf(wanted).some((arm) => isDynamic(arm) || isInstanceOf(arm, "object"))) return undefined;
  const fits = (type: Type | undefined): boolean =>
    type !== undefined && !isDynamic(type) && type.kind !== "never" && isAssignable(checker, type, wanted);
  const takesCallables = armsOf(wanted).some(({ kind }) => kind === "function" || kind === "overloaded");
  return (type) => {
    if (type?.kind === "typeForm") return Fit.Neither;
    if (type?.kind === "class") return fits(type) ? Fit.Value : fits(type.instance) ? Fit.Result : Fit.Neither;
    if (type?.kind !== "function" && type?.kind !== "overloaded") return fits(type) ? Fit.Value : Fit.Neither;
    const results = signaturesOf(type).map(writtenReturn);
    if (takesCallables && fits(type)) return Fit.Value;
    return results.some((result) => result?.kind !== "none" && fits(result)) ? Fit.Result : Fit.Neither;
  };
}

/** The declaration in a code block, then the docstring. */
export function documentationFor(site: CompletionSite, { label, describe }: Offer): Markup | undefined {
  const { type, subject, preview } = describe?.() ?? {};
  if (preview !== undefined) return { markdown: codeBlock(preview, "python"), plainText: preview };
  const about = (each: typeof subject) => each && documentationOf(site.workspace, site, each);
  const docstring = about(subject) ?? about(type && { type });
  const head = type && headOf(site, label.replace(/=$/, ""), type);
  if (!head) return docstring;
  return {
    markdown: [codeBlock(head, "taipan"), docstring?.markdown].filter(Boolean).join("\n\n"),
    plainText: [head, docstring?.plainText].filter(Boolean).join("\n\n"),
  };
}

function headOf(site: CompletionSite, name: string, type: Type): string {
  if (type.kind === "module") return `module ${type.module.name}`;
  if (type.kind === "class" && type.form === "bare") return `class ${name}`;
  const isFunction = type.kind === "function" || type.kind === "overloaded";
  return isFunction ? definitionLines(site, name, signaturesOf(type)) : wrapped(`${name}: ${printWidened(type)}`);
}
