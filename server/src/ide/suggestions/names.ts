/** Names that are not defined: a slip of the fingers, a forgotten `self.`, a missing import, or another language's word. */
import { nearnessTo } from "../../diagnostics/spelling";
import { MIN_TELLING_WORD_LENGTH } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { memberNames, memberOf } from "../semantics/members";
import { meaningOfSymbol, symbolType } from "../semantics/names";
import { type Site, siteOf } from "../semantics/sites";
import { type VisibleName, visibleNames } from "../semantics/visible-names";
import { foreignNameSuggestions } from "./foreign-names";
import { type Suggestion, type SuggestionContext, remembered, replacing } from "./suggestion";
import { importSuggestions, misspeltImportSuggestions } from "./missing-imports";
import { type CloseWord, isShortFor, ranked, suits, type WordCandidate } from "./rank";
import { receiverIn } from "./receiver";
import { valuesAsTypes } from "./typing-slips";

interface NameCandidate extends WordCandidate {
  readonly text: string;
}

export function undefinedNameSuggestions(context: SuggestionContext, node: ast.Name): Suggestion[] {
  const site = siteOf(context, node);
  if (!site) return [];
  const members = receiverMembers(context, site);
  const spelt = ranked(node.text, [...namesInScope(context, site, node.text), ...members]);
  const asSuggestion = ({ text }: NameCandidate): Suggestion => replacing(node, text);
  const isLikelierThanImport = ({ slips, remoteness = 0 }: CloseWord<NameCandidate>): boolean =>
    slips === 0 || (slips === 1 && remoteness <= LOCAL);
  const literal = valuesAsTypes(context, site);
  const likely = [
    ...members.filter(({ name }) => name === node.text).map(asSuggestion),
    ...(literal?.isSure ? [literal.suggestion] : []),
    ...foreignNameSuggestions(context, site, node),
    ...spelt.filter(isLikelierThanImport).map(asSuggestion),
    ...importSuggestions(context, site, node.text, "file"),
    ...spelt.filter((each) => each.slips === 1 && !isLikelierThanImport(each)).map(asSuggestion),
  ];
  const suggestions = [
    // Searching the project's packages takes a moment, which a plain slip need not wait for.
    ...(likely.length > 0 ? likely : importSuggestions(context, site, node.text, "project")),
    ...spelt.filter(({ slips }) => slips > 1).map(asSuggestion),
    ...(literal && !literal.isSure ? [literal.suggestion] : []),
  ];
  return suggestions.length > 0 ? suggestions : misspeltImportSuggestions(context, site, node);
}

const [LOCAL, GLOBAL, BUILTIN, MEMBER] = [0, 1, 2, 3];

function namesInScope(context: SuggestionContext, site: Site, word: string): NameCandidate[] {
  const constants = ["None", "True", "False"].map((name) => ({ name, text: name, remoteness: BUILTIN }));
  const names = [
    ...localNames(site.scope),
    ...nearGlobals(context, word).filter(({ name }) => !isHidden(site.scope, name)),
  ]
    .filter(({ symbol }) => !symbol || site.isType || mayBeBoundAt(site, symbol))
    .map(({ name, symbol, origin }) => ({
      name,
      text: name,
      remoteness: origin === "local" ? LOCAL : origin === "module" ? GLOBAL : BUILTIN,
      fits() {
        const isFit = symbol && symbolSuits(context, site, symbol);
        return origin === "builtin" && isFit === undefined && needsProof(word, name) ? false : isFit;
      },
    }));
  return [...names, ...constants].filter(({ name }) => isOffered(site, name));
}

/**
 * Many variables are named a letter away from a built-in, or after the start of one: `sep`, `lst`, `comp`. Unless the
 * letters are only out of order or doubled, the use must speak for the built-in.
 */
function needsProof(word: string, builtin: string): boolean {
  const lettersOf = (name: string) => [...new Set(name.toLowerCase())].sort().join("");
  if (lettersOf(word) === lettersOf(builtin)) return false;
  return word.length < MIN_TELLING_WORD_LENGTH || builtin.length > word.length + 1;
}

function localNames(inner: Scope): VisibleName[] {
  const names: VisibleName[] = [];
  for (let scope = inner; scope.parent; scope = scope.parent) {
    for (const [name, symbol] of scope.symbols)
      if (symbol.bindings.length > 0 && lookupName(inner, name) === symbol)
        names.push({ name, symbol, origin: "local" });
  }
  return names;
}

function nearGlobals(context: SuggestionContext, word: string): readonly VisibleName[] {
  return remembered(context.globalsByMisspelling, word, () => {
    const globals = (context.globals ??= visibleNames(context.checker, context.file.scope));
    const nearness = nearnessTo(word);
    return globals.filter(({ name }) => nearness(name) !== undefined || isShortFor(word, name));
  });
}

function isHidden(scope: Scope, global: string): boolean {
  return (lookupName(scope, global)?.scope.kind ?? "module") !== "module";
}

function symbolSuits(context: SuggestionContext, site: Site, symbol: NameSymbol): boolean | undefined {
  const { checker } = context;
  if (!site.isType || site.parent?.node.kind === "Attribute") return suits(context, site, symbolType(checker, symbol));
  const { kind } = meaningOfSymbol(checker, symbol);
  return kind === "unknown" ? undefined : kind !== "variable" && kind !== "function" && kind !== "module";
}

/** Nobody who writes `name` or `file` has forgotten the underscores of `__name__` or `__file__`. */
function isOffered({ node }: Site, name: string): boolean {
  return !name.startsWith("__") || (node.kind === "Name" && /^_|_$/.test(node.text));
}

/** A variable of the running body has no value until it is assigned, unless a loop comes round again. */
function mayBeBoundAt(site: Site, symbol: NameSymbol): boolean {
  if (symbol.scope !== site.scope || site.scope.kind === "comprehension") return true;
  let end = site.node.start;
  for (let outer = site.parent; outer?.scope === site.scope; outer = outer.parent) {
    const { node } = outer;
    const isRepeated = node.kind === "While" || (node.kind === "For" && node.iterable.end <= site.node.start);
    if (isRepeated) end = node.end;
  }
  return symbol.bindings.some(
    (binding) =>
      binding.scope !== symbol.scope ||
      (binding.kind === "variable" ? Math.max(binding.node.end, binding.value?.end ?? 0) : binding.node.end) <= end,
  );
}

/** What `self.` or `cls.` would reach from inside a method. */
function receiverMembers(context: SuggestionContext, site: Site): NameCandidate[] {
  const { checker } = context;
  const receiver = site.isType ? undefined : receiverIn(context, site.scope);
  if (!receiver) return [];
  const statement = site.parent?.node;
  // In `self.size = size`, it is a parameter that is missing.
  const targets = statement?.kind === "Assign" ? statement.targets : [];
  const isStored = (name: string): boolean =>
    targets.some((each) => each.kind === "Attribute" && each.name.text === name);
  return memberNames(checker, receiver.type)
    .filter((name) => !name.endsWith("__") && !isStored(name))
    .map((name) => ({
      name,
      text: `${receiver.name}.${name}`,
      remoteness: MEMBER,
      fits() {
        const member = memberOf(checker, receiver.type, name);
        return member && suits(context, site, member.type);
      },
    }));
}

/** `nonlocal` can name only a variable of a function around it. */
export function nonlocalSuggestions(context: SuggestionContext, span: ast.Span, word: string): Suggestion[] {
  const names: WordCandidate[] = [];
  for (let scope = siteOf(context, span)?.scope.parent; scope; scope = scope.parent)
    if (scope.kind === "function") names.push(...[...scope.symbols.keys()].map((name) => ({ name })));
  return ranked(word, names).map(({ name }) => replacing(span, name));
}
