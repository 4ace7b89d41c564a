/** Members that a value does not have. */
import { fold } from "../../diagnostics/spelling";
import { code } from "../../diagnostics/wording";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { isDynamic, type Type } from "../../types/type";
import { armsOf, filterArms, unionOf } from "../../types/union";
import type { TextEdit } from "../editing/edits";
import { quoteOf, replacement, stringLiteral } from "../editing/layout";
import { checksFor } from "../guards/checks";
import { guardsFor } from "../guards/guards";
import { tracedSiteOf } from "../guards/site";
import { attributeNames, attributeOf, memberNames, memberOf } from "../semantics/members";
import { resolveName } from "../semantics/names";
import { typedDictShape } from "../semantics/relations";
import { type Site, siteOf } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import { foreignMemberSuggestions } from "./foreign-members";
import { ranked, resembling, suits } from "./rank";
import { meaning, replacing, rewriting, type Suggestion, type SuggestionContext } from "./suggestion";
import { unfinishedValueSuggestions } from "./values";

export function attributeSuggestions(context: SuggestionContext, node: ast.Attribute, given: Type): Suggestion[] {
  const { checker } = context;
  const site = siteOf(context, node);
  const word = node.name.text;
  // A misspelling is no less one for the value's being optional, or partly unknown.
  const receiver = filterArms(given, (arm) => arm.kind !== "none" && !isDynamic(arm));
  const isOnSomeArm = armsOf(receiver).some((arm) => memberOf(checker, arm, word)?.declaration);
  if (!site || receiver.kind === "never" || isOnSomeArm) return [];
  const isOnEveryArm = (name: string): boolean => attributeOf(checker, receiver, name, site.scope) !== undefined;
  // Only `None` lacks it. A store would count as its own supplier.
  const statement = site.parent?.node;
  const isStored = statement?.kind === "Assign" && statement.targets.includes(node);
  if (!isStored && armsOf(given).includes(NONE) && isOnEveryArm(word)) return [];
  const candidates = attributeNames(checker, receiver, site.scope, resembling(word))
    .filter((name) => isOffered(site, receiver, word, name))
    .map((name) => ({
      name,
      fits() {
        const types = armsOf(receiver).flatMap((arm) => attributeOf(checker, arm, name, site.scope)?.type ?? []);
        return types.length > 0 && suits(context, site, unionOf(types));
      },
    }));
  const spelt = ranked(word, candidates);
  const asSuggestion = ({ name }: { name: string }): Suggestion => replacing(node.name, name);
  const isSure = ({ slips, name }: (typeof spelt)[number]): boolean => slips === 0 && isOnEveryArm(name);
  const suggestions = [
    ...spelt.filter(isSure).map(asSuggestion),
    ...unfinishedValueSuggestions(
      context,
      node.value,
      receiver,
      (finished) => memberOf(checker, finished, word) !== undefined,
    ),
    ...keyForAttribute(context, site, node, receiver),
    ...innerMembers(context, node, receiver),
    ...foreignMemberSuggestions(context, site, node, receiver),
    ...spelt.filter((each) => !isSure(each)).map(asSuggestion),
    ...(spelt.length === 0 ? variableForAttribute(context, site, node) : []),
  ];
  return armsOf(given).includes(NONE)
    ? suggestions.map((suggestion) => withNoneCheck(context, node.value, given, suggestion))
    : suggestions;
}

/** The right member of an optional value would only be the next error, so its check goes in with it. */
function withNoneCheck(
  context: SuggestionContext,
  value: ast.Expression,
  type: Type,
  suggestion: Suggestion,
): Suggestion {
  const { correction } = suggestion;
  if (!correction) return suggestion;
  const edits = (): TextEdit[] => {
    const own = correction.edits();
    const site = tracedSiteOf(context, traceAt(context, value.start), value);
    const [check] = site ? checksFor(site, type, NONE) : [];
    const isApart = ({ span }: TextEdit): boolean =>
      own.every((edit) => edit.span.end <= span.start || span.end <= edit.span.start);
    const guard = site && check && guardsFor([{ site, check }]).find((each) => each.edits.every(isApart));
    return [...own, ...(guard?.edits ?? [])];
  };
  return { ...suggestion, correction: { title: `${correction.title}, and check for \`None\``, edits } };
}

/** Private members are for the class's own methods, and for those who show that they are after one. */
function isOffered({ node }: Site, receiver: Type, word: string, name: string): boolean {
  if (!name.startsWith("_") || word.startsWith("_")) return true;
  if (name.endsWith("__")) return word.endsWith("_");
  const isOwn = receiver.kind === "variable" || (receiver.kind === "class" && receiver.instance.kind === "variable");
  return isOwn || (node.kind === "Attribute" && word.slice(1).startsWith("_") && word.charAt(0) === name.charAt(1));
}

function keyForAttribute(context: SuggestionContext, site: Site, node: ast.Attribute, receiver: Type): Suggestion[] {
  const { checker, file } = context;
  const key = node.name.text;
  if (!armsOf(receiver).every((arm) => typedDictShape(checker, arm)?.items.has(key))) return [];
  const subscript = `[${stringLiteral(key, quoteAt(context, site))}]`;
  const dot = file.source.text.lastIndexOf(".", node.name.start);
  const shown = node.value.kind === "Name" ? node.value.text : "…";
  return [meaning(shown + subscript, () => [replacement({ start: dot, end: node.end }, subscript)])];
}

/** Before Python 3.12, a field of an f-string cannot use the quote that surrounds it. */
function quoteAt({ file }: SuggestionContext, site: Site): string {
  let outer = site.parent;
  while (outer && outer.node.kind !== "FormattedString") outer = outer.parent;
  if (!outer) return quoteOf(file);
  return /["']/.exec(file.source.slice(outer.node))?.[0] === '"' ? "'" : '"';
}

/** `datetime.now` for `datetime.datetime.now`, `os.exists` for `os.path.exists`, and the first of these the other way round. */
function innerMembers(context: SuggestionContext, node: ast.Attribute, receiver: Type): Suggestion[] {
  const { checker } = context;
  const word = node.name.text;
  if (receiver.kind === "class" && receiver.instance.kind === "instance" && receiver.instance.cls.name === word)
    return [
      {
        ...rewriting(context, node, (textOf) => textOf(node.value)),
        words: `Did you mean to leave out ${code(`.${word}`)}? This is the class already, not its module`,
      },
    ];
  if (receiver.kind !== "module") return [];
  if (receiver.module.name === "math" && /^(abs|max|min|round|sum)$/.test(word))
    return [{ ...replacing(node, word), words: `Did you mean the built-in ${code(word)}?` }];
  const own = fold(receiver.module.name.slice(receiver.module.name.lastIndexOf(".") + 1));
  return memberNames(checker, receiver)
    .filter((name) => fold(name) === own || (own === "os" && name === "path"))
    .filter((name) => {
      const inner = memberOf(checker, receiver, name)?.type;
      return (inner?.kind === "class" || inner?.kind === "module") && memberNames(checker, inner).includes(word);
    })
    .map((name) => rewriting(context, node, (textOf) => `${textOf(node.value)}.${name}.${word}`));
}

/** A `self.` too many. */
function variableForAttribute(
  { checker, file }: SuggestionContext,
  { scope }: Site,
  node: ast.Attribute,
): Suggestion[] {
  const isOnSelf = node.value.kind === "Name" && (node.value.text === "self" || node.value.text === "cls");
  const symbol = isOnSelf ? resolveName(checker, scope, node.name.text) : undefined;
  // A local variable of the same name is most often a copy of the attribute.
  const isCopy = symbol?.scope.kind === "function" && symbol.bindings[0]?.kind !== "parameter";
  if (symbol?.scope.module !== file.scope || isCopy) return [];
  const words = `Did you mean ${code(symbol.name)}, with no ${code(`${file.source.slice(node.value)}.`)} before it?`;
  return [{ ...replacing(node, symbol.name), words }];
}

/** `user["name"]` on an object that has the attribute. */
export function attributeForKey(context: SuggestionContext, value: ast.Expression, receiver: Type): Suggestion[] {
  const { checker, file } = context;
  const node = siteOf(context, value)?.parent?.node;
  if (node?.kind !== "Subscript" || node.index.kind !== "String") return [];
  const name = node.index.value;
  if (!memberNames(checker, receiver).includes(name)) return [];
  const bracket = file.source.text.indexOf("[", value.end);
  const shown = value.kind === "Name" ? value.text : "…";
  return [meaning(`${shown}.${name}`, () => [replacement({ start: bracket, end: node.end }, `.${name}`)])];
}
