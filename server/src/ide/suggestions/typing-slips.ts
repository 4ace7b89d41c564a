/** Annotations that are written as people think of types, not as Python spells them. */
import type { Meaning } from "../../checker/declarations/meanings";
import type { FindingData } from "../../diagnostics/finding";
import { fold } from "../../diagnostics/spelling";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { oneLine } from "../display/excerpt";
import { areAnnotationsDeferred, unionText, writesUnionsWithBars } from "../editing/annotation-text";
import { replacement } from "../editing/layout";
import { importEdits, standardName, type Writer, writerAt } from "../editing/name-text";
import { subscriptArguments, unionOperands } from "../semantics/annotations";
import { moduleMemberNames } from "../semantics/members";
import { fullNameOf, isSpecial, meaningOf, meaningOfMember } from "../semantics/names";
import { type Site, siteOf } from "../semantics/sites";
import { standardWord } from "./foreign-names";
import { type Suggestion, type SuggestionContext, meaning, replacing } from "./suggestion";
import { memberInLiteralSuggestions } from "./listed-words";

/** One way to write the site's node. `write` gives nothing when the file cannot spell it. */
function rewritten(
  context: SuggestionContext,
  { node, scope }: Site,
  write: (writer: Writer) => string | undefined,
): Suggestion[] {
  const writer = writerAt(context, scope, node.start);
  const text = write(writer);
  return text ? [meaning(text, () => [...importEdits(writer), replacement(node, text)])] : [];
}

function applied(name: string | undefined, args: readonly (string | undefined)[]): string | undefined {
  return name !== undefined && !args.includes(undefined) ? `${name}[${args.join(", ")}]` : undefined;
}

function container(writer: Writer, name: "list" | "set" | "dict" | "tuple"): string | undefined {
  const { file } = writer.analysis;
  const isGeneric = file.scope.target.version >= 309 || areAnnotationsDeferred(file);
  return isGeneric ? name : standardName(writer, "typing", name.charAt(0).toUpperCase() + name.slice(1));
}

/** The mistaken `Optional[…]` may be the file's only union, and then it says nothing of the file's style. */
function prefersBars({ analysis: { file } }: Writer): boolean {
  const isOnlyUnion = file.scope.target.version >= 310 && file.source.text.split(/\b(?:Optional|Union)\[/).length <= 2;
  return isOnlyUnion || writesUnionsWithBars(file);
}

function union(writer: Writer, arms: readonly ast.Expression[], ...more: string[]): string | undefined {
  const usesBars = prefersBars(writer) && !arms.some(({ kind }) => kind === "String");
  const texts = arms.map((arm) => mended(writer, arm));
  return unionText(writer, [...new Set([...texts, ...more])], usesBars);
}

/** The type that an expression was meant to spell, with every slip inside it put right. */
function mended(writer: Writer, node: ast.Expression): string | undefined {
  const { checker, file } = writer.analysis;
  const each = (nodes: readonly ast.Expression[]): (string | undefined)[] => nodes.map((part) => mended(writer, part));
  switch (node.kind) {
    case "Logical":
      return node.operator === "or" ? union(writer, node.operands) : undefined;
    case "List":
    case "Set":
      if (node.elements.length === 0) return "list";
      return applied(container(writer, node.kind === "List" ? "list" : "set"), [union(writer, node.elements)]);
    case "Tuple":
      return applied(container(writer, "tuple"), node.elements.length > 0 ? each(node.elements) : ["()"]);
    case "Dict": {
      const [entry, other] = node.entries;
      if (!entry) return "dict";
      return entry.key && !other && entry.key.kind !== "String"
        ? applied(container(writer, "dict"), each([entry.key, entry.value]))
        : undefined;
    }
    case "Call": {
      const { kind } = meaningOf(checker, writer.scope, node.callee);
      const isPlain = node.args.every(({ name, star, value }) => !name && !star && mayBeType(writer, value));
      if (!isPlain || (kind !== "class" && kind !== "special" && kind !== "alias")) return undefined;
      const callee = oneLine(file, node.callee);
      if (node.args.length === 0) return callee;
      const isClassOfNone = callee === "type" && node.args[0]?.value.kind === "Constant";
      return isClassOfNone ? "None" : applied(callee, each(node.args.map(({ value }) => value)));
    }
    default:
      return mayBeType(writer, node) ? oneLine(file, node) : undefined;
  }
}

function mayBeType({ analysis: { checker }, scope }: Writer, node: ast.Expression): boolean {
  if (node.kind === "Constant") return node.value === "None" || node.value === "...";
  if (node.kind !== "Name" && node.kind !== "Attribute") return node.kind !== "Number";
  return !/^(variable|function|module|value)$/.test(meaningOf(checker, scope, node).kind);
}

/** Functions whose names read as types. */
const TYPES_OF_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["callable", "collections.abc.Callable"],
  ["any", "typing.Any"],
  ["iter", "collections.abc.Iterable"],
  ["chr", "str"],
  ["open", "typing.IO"],
  ["re.compile", "re.Pattern"],
  ["re.match", "re.Match"],
]);

export function notATypeSuggestions(context: SuggestionContext, { node, what }: FindingData<"notAType">): Suggestion[] {
  const { checker, file } = context;
  const site = siteOf(context, node);
  if (!site) return [];
  if (what === "literal") return memberInLiteralSuggestions(context, site);
  if (what === "parameters") {
    const types = node.kind === "Tuple" ? node.elements : [node];
    return rewritten(context, site, (writer) =>
      applied(
        "",
        types.map((each) => mended(writer, each)),
      ),
    );
  }
  const literal = valuesAsTypes(context, site);
  if (literal) return [literal.suggestion];
  const named = meaningOf(checker, site.scope, node);
  if (named.kind === "function") {
    const meant = TYPES_OF_FUNCTIONS.get(fullNameOf(checker, site.scope, node));
    return meant ? standardWord(context, site, meant) : classBeside(context, site, node);
  }
  if (named.kind === "module") {
    const own = fold(named.location.name.slice(named.location.name.lastIndexOf(".") + 1));
    return moduleMemberNames(checker, named.location)
      .filter((name) => fold(name) === own && meaningOfMember(checker, named, name).kind === "class")
      .map((name) => replacing(node, `${oneLine(file, node)}.${name}`));
  }
  if (named.kind === "variable") return mendedAlias(context, named.symbol);
  if (node.kind === "Slice") return sliceAsPair(context, site, node);
  if (!/^(Logical|List|Set|Tuple|Dict|Call)$/.test(node.kind)) return [];
  const isSeveral = node.kind === "List" && node.elements.length > 1;
  return [
    ...(isSeveral ? rewritten(context, site, (writer) => asTuple(writer, node.elements)) : []),
    ...rewritten(context, site, (writer) => mended(writer, node)),
  ];
}

/** `Size = int or None` runs without complaint, so the slip shows only where `Size` is used. */
function mendedAlias(context: SuggestionContext, { name, bindings: [binding, other] }: NameSymbol): Suggestion[] {
  const value = binding?.kind === "variable" && !binding.annotation && !other ? binding.value : undefined;
  const site = value && /^(Logical|List|Tuple)$/.test(value.kind) ? siteOf(context, value) : undefined;
  const writer = site && writerAt(context, site.scope, site.node.start);
  const text = writer && value && mended(writer, value);
  if (!text || text === "list") return [];
  return [meaning(`${name} = ${text}`, () => [...importEdits(writer), replacement(value, text)])];
}

function asTuple(writer: Writer, elements: readonly ast.Expression[]): string | undefined {
  return applied(
    container(writer, "tuple"),
    elements.map((element) => mended(writer, element)),
  );
}

/** A function that makes a class's instances is often named like it: `np.array` and `np.ndarray`, `torch.tensor` and `Tensor`. */
function classBeside({ checker }: SuggestionContext, { scope }: Site, node: ast.Expression): Suggestion[] {
  if (node.kind !== "Attribute") return [];
  const owner = meaningOf(checker, scope, node.value);
  const word = fold(node.name.text);
  return (owner.kind === "module" ? moduleMemberNames(checker, owner.location) : [])
    .filter(
      (name) => (fold(name) === word || name === `nd${word}`) && meaningOfMember(checker, owner, name).kind === "class",
    )
    .map((name) => replacing(node.name, name));
}

/** `dict[str: int]`. */
function sliceAsPair(context: SuggestionContext, site: Site, { lower, upper, step }: ast.Slice): Suggestion[] {
  const whole = site.parent;
  if (!lower || !upper || step || whole?.node.kind !== "Subscript") return [];
  const name = oneLine(context.file, whole.node.value);
  return rewritten(context, whole, (writer) => applied(name, [mended(writer, lower), mended(writer, upper)]));
}

export function argumentCountSuggestions(context: SuggestionContext, span: ast.Span): Suggestion[] {
  const { checker, file } = context;
  const site = siteOf(context, span);
  if (site?.node.kind !== "Subscript") return [];
  const { value, index } = site.node;
  const args = subscriptArguments(site.node);
  const name = oneLine(file, value);
  const inner = index.kind === "Slice" ? siteOf(context, index) : undefined;
  if (inner && index.kind === "Slice") return sliceAsPair(context, inner, index);
  const write = (how: (writer: Writer) => string | undefined): Suggestion[] => rewritten(context, site, how);
  const [first, last] = [args[0], args.at(-1)];
  if (!first || !last) return [];
  const fullName = fullNameOf(checker, site.scope, value);
  if (fullName === "typing.Callable" && first.kind !== "List" && first.kind !== "Constant" && args.length !== 2)
    return write((writer) =>
      applied(name, [
        applied(
          "",
          args.slice(0, -1).map((each) => mended(writer, each)),
        ),
        mended(writer, last),
      ]),
    );
  if (args.length < 2) return [];
  if (fullName === "typing.Optional") return write((writer) => union(writer, args, "None"));
  if (!/^(list|set|frozenset|type|collections\.deque|typing\.(Sequence|Iterable|Iterator|Collection))$/.test(fullName))
    return [];
  if (index.kind === "Tuple" && index.isParenthesized) return write((writer) => applied(name, [asTuple(writer, args)]));
  if (last.kind === "Constant" && last.value === "...")
    return write((writer) => applied(name, [union(writer, args.slice(0, -1))]));
  return [
    ...write((writer) => applied(name, [union(writer, args)])),
    ...(fullName === "list" ? write((writer) => asTuple(writer, args)) : []),
  ];
}

/**
 * Values written where types go, as in `Union["idle", "busy"]` and `1 | 2`. A string there names a type, so the suggestion is
 * sure only when there are several and none of them names anything.
 */
export function valuesAsTypes(
  context: SuggestionContext,
  faulty: Site,
): { suggestion: Suggestion; isSure: boolean } | undefined {
  const { checker, file } = context;
  const value = faulty.parent?.node.kind === "String" ? faulty.parent : faulty;
  const isValue = (node: ast.Node): boolean => {
    if (node.kind !== "String")
      return node.kind === "Number" ? node.form === "int" : node.kind === "Constant" && /True|False/.test(node.value);
    const inner = node.quoted?.isValid ? node.quoted.expression : undefined;
    if (!inner) return /^[\w -]*$/.test(node.value);
    return inner.kind === "Name"
      ? !mayNameType(meaningOf(checker, value.scope, inner, true))
      : /^[\w-]+$/.test(node.value);
  };
  if (!isValue(value.node)) return undefined;
  const { whole, arms } = unionAround(context, value);
  const values = arms.filter(isValue);
  const others = arms.filter((arm) => !isValue(arm));
  const isSure = values.length > 1 && values.some((each) => each.kind !== "String" || !/^[A-Z][a-z]/.test(each.value));
  if (!isSure && value.node.kind === "String" && values.length === 1 && !/^[a-z]/.test(value.node.value))
    return undefined;
  const [suggestion] = rewritten(context, values.length > 1 ? whole : value, (writer) => {
    const literal = applied(
      standardName(writer, "typing", "Literal"),
      values.map((each) => oneLine(file, each)),
    );
    if (values.length === 1 || !literal) return literal;
    const usesBars = prefersBars(writer) && !others.some(({ kind }) => kind === "String");
    return unionText(writer, [literal, ...others.map((each) => oneLine(file, each))], usesBars);
  });
  return suggestion && { suggestion, isSure };
}

function mayNameType({ kind }: Meaning): boolean {
  return kind !== "undefined" && kind !== "function" && kind !== "variable" && kind !== "module";
}

function unionAround({ checker }: SuggestionContext, arm: Site): { whole: Site; arms: readonly ast.Expression[] } {
  let whole = arm;
  while (whole.parent?.node.kind === "Binary" && whole.parent.node.operator === "|") whole = whole.parent;
  const applying = arm.parent?.node.kind === "Tuple" ? arm.parent.parent : undefined;
  if (
    applying?.node.kind === "Subscript" &&
    isSpecial(meaningOf(checker, applying.scope, applying.node.value), "Union")
  )
    return { whole: applying, arms: subscriptArguments(applying.node) };
  return { whole, arms: unionOperands(whole.node as ast.Expression) };
}

/** `"a" | "b"` fails for its bars before anything is said of its names. */
export function quotedArmSuggestions(context: SuggestionContext, span: ast.Span): Suggestion[] {
  const site = siteOf(context, span);
  const literal = site && valuesAsTypes(context, site);
  return literal?.isSure ? [literal.suggestion] : [];
}
