/** Words that must be one of a list: keywords, keys, literal strings, inherited methods, exports and diagnostic codes. */
import type { EnumMember } from "../../checker/declarations/enums";
import type { FindingData, Mismatch } from "../../diagnostics/finding";
import { closestWords, fold } from "../../diagnostics/spelling";
import { code } from "../../diagnostics/wording";
import { ALL_CODES } from "../../project/settings/codes";
import { Suppression } from "../../project/suppression";
import type * as ast from "../../syntax/tree";
import { printType } from "../../types/print";
import { eraseVariables } from "../../types/substitute";
import { isDynamic, isEnumLiteral, type Parameter, takesKeyword, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { addImports } from "../editing/add-import";
import { endOfLineAt, replacement } from "../editing/layout";
import { className, writerAt } from "../editing/name-text";
import { enumMembers } from "../semantics/classes";
import { inheritedMemberNames } from "../semantics/members";
import { meaningOf } from "../semantics/names";
import { isAssignable, typedDictShape } from "../semantics/relations";
import { type Site, siteOf } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import { ranked, suits } from "./rank";
import { meaning, replacing, replacingString, type Suggestion, type SuggestionContext, typeOf } from "./suggestion";

function takes(context: SuggestionContext, wanted: Type, value: ast.Expression): boolean | undefined {
  const given = typeOf(context, value);
  if (!given || isDynamic(given) || isDynamic(wanted)) return undefined;
  return armsOf(given).some((arm) => isAssignable(context.checker, arm, eraseVariables(wanted)));
}

export function keywordSuggestions(
  context: SuggestionContext,
  { name, syntax, candidates }: FindingData<"unknownKeyword">,
): Suggestion[] {
  const keyword = syntax?.name;
  if (!keyword) return [];
  const free = [...candidates, ...keywordsOfOverloads(context, syntax)].map((parameter) => ({
    name: parameter.name,
    remoteness: Number(parameter.hasDefault),
    fits: () => takes(context, parameter.type, syntax.value),
  }));
  const isInClassHeader = siteOf(context, syntax)?.parent?.node.kind === "ClassDef";
  return ranked(name, [...free, ...(isInClassHeader ? [{ name: "metaclass" }] : [])]).map((each) =>
    replacing(keyword, each.name),
  );
}

/** The overload that comes closest to a misspelt call may be one that lacks the keyword altogether. */
function keywordsOfOverloads(context: SuggestionContext, argument: ast.Argument): Parameter[] {
  const call = siteOf(context, argument)?.parent?.node;
  if (call?.kind !== "Call") return [];
  const record = traceAt(context, call.start).calls.get(call);
  const given = new Set(
    [...(record?.parameters.values() ?? []), ...call.args.map(({ name }) => ({ name: name?.text }))].map(
      ({ name }) => name,
    ),
  );
  const others = record?.signatures.filter((signature) => signature !== record.chosen) ?? [];
  return others.flatMap(({ parameters }) => parameters.filter((each) => takesKeyword(each) && !given.has(each.name)));
}

/** `span` starts at the keyword. */
export function typedDictKeywordSuggestions({ start }: ast.Span, word: string): Suggestion[] {
  const keyword = { start, end: start + word.length };
  return closestWords(word, ["total", "closed", "extra_items"]).map((meant) => replacing(keyword, meant));
}

export function speltNameSuggestions(
  context: SuggestionContext,
  { node, name, offset, choices }: FindingData<"unknownNameInString">,
): Suggestion[] {
  const text = node.kind === "String" ? node.value : node.text;
  return closestWords(name, choices)
    .map((meant) => text.slice(0, offset) + meant + text.slice(offset + name.length))
    .map((whole) => (node.kind === "String" ? replacingString(context, node, whole) : replacing(node, whole)));
}

export function recordKeySuggestions(
  context: SuggestionContext,
  { key, keys, node }: FindingData<"keyNeverSet">,
): Suggestion[] {
  return node.kind === "String" ? closestWords(key, keys).map((meant) => replacingString(context, node, meant)) : [];
}

export function keySuggestions(
  context: SuggestionContext,
  { key, keys, typedDict, node, culprit }: FindingData<"unknownKey">,
): Suggestion[] {
  const parent = siteOf(context, node)?.parent;
  const isRightForSomeArm =
    culprit && armsOf(culprit.type).some((arm) => typedDictShape(context.checker, arm)?.items.has(key));
  if (isRightForSomeArm || !parent || (node.kind !== "String" && node.kind !== "Identifier")) return [];
  const entries = parent.node.kind === "Dict" ? parent.node.entries : [];
  const value = entries.find((entry) => entry.key === node)?.value;
  const items = typedDictShape(context.checker, typedDict)?.items;
  const candidates = keys
    .filter((name) => !entries.some((entry) => entry.key?.kind === "String" && entry.key.value === name))
    .map((name) => ({
      name,
      fits() {
        const type = items?.get(name)?.type;
        if (type && value) return takes(context, type, value);
        return type && parent.node.kind === "Subscript" ? suits(context, parent, type) : undefined;
      },
    }));
  return ranked(key, candidates).map(({ name }) =>
    node.kind === "String" ? replacingString(context, node, name) : replacing(node, name),
  );
}

/** A string, by itself or in a display, that is nearly one of the literals or enum members which its place takes. */
export function literalSuggestions(context: SuggestionContext, { culprit, target }: Mismatch): Suggestion[] {
  const node = culprit?.node;
  if (!node) return [];
  if (node.kind === "String")
    return valueSuggestions(context, node, [...armsOf(target), ...inOtherOverloads(context, node)]);
  const strings = printType(target).includes("Literal[") ? stringsIn(node) : [];
  for (const string of strings) {
    const expected = traceAt(context, node.start).expected.get(string) ?? target;
    const suggestions = valueSuggestions(context, string, armsOf(expected));
    if (suggestions.length > 0) return suggestions;
  }
  return [];
}

function stringsIn(node: ast.Expression | undefined): ast.StringLiteral[] {
  switch (node?.kind) {
    case "String":
      return [node];
    case "List":
    case "Tuple":
    case "Set":
      return node.elements.flatMap(stringsIn);
    case "Dict":
      return node.entries.flatMap(({ key, value }) => [key, value]).flatMap(stringsIn);
    case "Conditional":
      return [node.whenTrue, node.whenFalse].flatMap(stringsIn);
    case "Logical":
      return node.operands.flatMap(stringsIn);
    default:
      return [];
  }
}

/** Overloads often differ in just the literals that they take, and only the closest of them is reported. */
function inOtherOverloads(context: SuggestionContext, node: ast.StringLiteral): Type[] {
  const argument = siteOf(context, node)?.parent;
  const call = argument?.parent?.node;
  if (argument?.node.kind !== "Argument" || call?.kind !== "Call") return [];
  const record = traceAt(context, node.start).calls.get(call);
  const name = record?.parameters.get(argument.node)?.name;
  const parameters = record?.signatures.flatMap((signature) => signature.parameters) ?? [];
  return parameters.flatMap((parameter) => (name && parameter.name === name ? armsOf(parameter.type) : []));
}

function valueSuggestions(context: SuggestionContext, node: ast.StringLiteral, wanted: readonly Type[]): Suggestion[] {
  const known = node.isBytes ? "bytes" : "str";
  const values = wanted.flatMap((arm) =>
    arm.kind === "literal" && arm.cls.known === known ? [String(arm.value)] : [],
  );
  if (values.includes(node.value)) return [];
  return [
    ...closestWords(node.value, values).map((value) => replacingString(context, node, value)),
    ...wanted.flatMap((arm) => memberForString(context, node, arm)),
  ];
}

/** `"warning"` where `Level.WARNING` is wanted: the member that has this name or this value. */
function memberForString(context: SuggestionContext, node: ast.StringLiteral, wanted: Type): Suggestion[] {
  const scope = siteOf(context, node)?.scope;
  if (!scope || (wanted.kind !== "instance" && !(wanted.kind === "literal" && isEnumLiteral(wanted)))) return [];
  const isSpelt = (binding: EnumMember["binding"]): boolean =>
    binding?.kind === "variable" && binding.value?.kind === "String" && binding.value.value === node.value;
  const [name] =
    [...enumMembers(context.checker, wanted.cls)]
      .filter(([, member]) => wanted.kind === "instance" || member.name === wanted.value)
      .find(([each, { binding }]) => fold(each) === fold(node.value) || isSpelt(binding)) ?? [];
  const writer = writerAt(context, scope, node.start);
  const owner = name && className(writer, wanted.cls);
  if (!owner) return [];
  const edits = () => [
    ...addImports(context, [...writer.imports, ...writer.typeOnlyImports], node.start),
    replacement(node, `${owner}.${name}`),
  ];
  return [meaning(`${owner}.${name}`, edits)];
}

/** `Literal[Level.WARNNG]`. */
export function memberInLiteralSuggestions({ checker }: SuggestionContext, { node, scope }: Site): Suggestion[] {
  const owner = node.kind === "Attribute" ? meaningOf(checker, scope, node.value) : undefined;
  if (node.kind !== "Attribute" || owner?.kind !== "class") return [];
  return closestWords(node.name.text, enumMembers(checker, owner.cls).keys()).map((name) => replacing(node.name, name));
}

export function overrideSuggestions(
  context: SuggestionContext,
  { cls, name, node }: FindingData<"nothingToOverride">,
): Suggestion[] {
  const candidates = inheritedMemberNames(context.checker, cls)
    .filter((each) => !cls.bodyScope?.symbols.has(each))
    .map((each) => ({ name: each }));
  return ranked(name, candidates).map((each) => replacing(node.name, each.name));
}

export function exportSuggestions(
  context: SuggestionContext,
  { name, node, scope }: FindingData<"undefinedExport">,
): Suggestion[] {
  return closestWords(name, scope.symbols.keys()).map((meant) => replacingString(context, node, meant));
}

/** The comment's own message names the code. */
export function ignoredCodeSuggestions({ file }: SuggestionContext, span: ast.Span): Suggestion[] {
  return closestWords(file.source.slice(span), ALL_CODES).map((meant) => ({
    ...replacing(span, meant),
    words: undefined,
  }));
}

/** A report that is shown only because the comment on its line misspells its code. */
export function misspeltIgnoreSuggestions(
  { file }: SuggestionContext,
  reported: string,
  { start }: ast.Span,
): Suggestion[] {
  const { source } = file;
  if (!source.text.slice(start, endOfLineAt(source, start)).includes("taipan:")) return [];
  return new Suppression(file)
    .problems("none", () => [])
    .filter(
      (problem) => problem.code === "invalid-ignore" && source.lineOf(problem.span.start) === source.lineOf(start),
    )
    .filter(({ span }) => closestWords(source.slice(span), ALL_CODES).includes(reported))
    .map(({ span }) => ({
      ...replacing(span, reported),
      words: `Did you mean ${code(reported)} in this line's ignore comment?`,
    }));
}
