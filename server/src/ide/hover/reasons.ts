/** Why a value has its type here: what was declared, and each check and assignment since. */
import type { Reason } from "../../checker/engine/trace";
import { MAX_EXPANDED_TYPE_LENGTH, MAX_LISTED_PATHS, MAX_LISTED_REASONS } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { isSameType } from "../../types/same";
import type { Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { readableType } from "../display/annotations";
import { excerptOf } from "../display/excerpt";
import { codeSpan, inSeries } from "../display/markup";
import { WHY_MISSED } from "../display/missed-checks";
import { abridged } from "../display/wrap";
import { reasonAtDefinition } from "../semantics/flow";
import { missedCheckOf } from "../semantics/missed-checks";
import { enclosingScope } from "../semantics/names";
import { restsOnExtendedNarrowing } from "./extended";
import { type History, historyOf, type HistoryStep, nodeOf, type HistoryPath } from "./paths";
import type { LineNamer } from "./places";
import { stepWords, type Telling } from "./step-words";
import type { HoverSite, Subject } from "./subject";

const EXTENDED_NOTE =
  "This rests on extended narrowing (the `extended-narrowing` setting), which other checkers may refuse.";

/** Paragraphs of Markdown that also read well as plain text. */
export function reasonParagraphs(site: HoverSite, subject: Subject, type: Type, lineAt: LineNamer): string[] {
  const { checker, node, trace } = site;
  if (node.kind === "Identifier") return [];
  const typeText = (each: Type): string =>
    abridged(readableType(site, each, subject.annotation), MAX_EXPANDED_TYPE_LENGTH);
  const telling: Telling = { ...site, type, lineAt, typeText };
  const reason = trace.reasons.get(node) ?? lostAtDefinition(site, node, type);
  const history = reason && historyOf(checker, reason, type);
  const lines = [
    declaredLine(telling, subject, trace.declared.get(node), history),
    ...(history ? bullets(telling, history) : []),
    missedCheckLine(telling, node),
  ];
  return [lines.filter(Boolean).join("\n"), restsOnExtendedNarrowing(site, reason) ? EXTENDED_NOTE : ""].filter(
    Boolean,
  );
}

function missedCheckLine(telling: Telling, use: ast.Expression): string {
  const missed = missedCheckOf(telling, telling.trace, use);
  if (!missed) return "";
  const { condition, why } = missed;
  const check = `${codeSpan(excerptOf(telling.file, condition))} on ${telling.lineAt(condition.start)}`;
  return `- The check ${check} does not protect this use: ${WHY_MISSED[why]}`;
}

function declaredLine(
  { type, typeText }: Telling,
  subject: Subject,
  declared: Type | undefined,
  history: History | undefined,
): string {
  const [first] = history ? [...history.before, ...history.paths.flatMap(({ steps }) => steps), ...history.after] : [];
  const whole = declared ?? (first?.kind === "narrowed" ? first.before : undefined);
  if (!whole || isSameType(whole, type)) return "";
  return `${subject.annotation ? "Declared" : "Before narrowing,"} ${codeSpan(typeText(whole))}`;
}

function bullets(telling: Telling, { before, paths, after }: History): string[] {
  const told = (steps: readonly HistoryStep[]): string[] => steps.flatMap((step) => stepWords(telling, step) ?? []);
  const phrases = [...told(before), ...pathPhrases(telling, paths), ...told(after)];
  const omitted = phrases.length - MAX_LISTED_REASONS;
  const shown = omitted > 1 ? [`${omitted} earlier steps, and then`, ...phrases.slice(omitted)] : phrases;
  return shown.map((phrase) => `- ${phrase.charAt(0).toUpperCase()}${phrase.slice(1)}`);
}

/** Paths that each assign the same plain type differ in nothing that a reader needs but their lines. */
function equalAssignments({ checker, type, lineAt }: Telling, paths: readonly HistoryPath[]): string[] | undefined {
  const isPlain = ({ steps, type: own }: HistoryPath): boolean =>
    steps.every(({ kind }) => kind === "assigned") &&
    own !== undefined &&
    isSameType(checker.standard.widen(own), type);
  if (type.kind === "union" || !paths.every(isPlain)) return undefined;
  const lines = paths.flatMap(({ steps }) => steps.map((step) => lineAt(nodeOf(step).start)));
  const named = [...new Set(lines)].map((line, i) => (i === MAX_LISTED_PATHS ? "another" : line));
  const verb = paths.every(({ steps }) => steps.length > 0) ? "assigned" : "may have been assigned";
  return named.length > 0 ? [`${verb} on ${inSeries(named, "or")}`] : [];
}

/** Paths that differ only in the line on which they assign the same thing are told as one: "on line 5 or line 7". */
function withLinesOfLikePaths(telling: Telling, steps: readonly HistoryStep[], paths: readonly HistoryPath[]): Telling {
  const wordsBesideLines = ([step, ...rest]: readonly HistoryStep[]): string | undefined =>
    step?.kind === "assigned" && rest.length === 0 ? stepWords({ ...telling, lineAt: () => "" }, step) : undefined;
  const [own] = steps;
  const words = wordsBesideLines(steps);
  if (!own || words === undefined) return telling;
  const alike = paths.filter((path) => wordsBesideLines(path.steps) === words).flatMap((path) => path.steps);
  const lines = inSeries([...new Set(alike.map((step) => telling.lineAt(nodeOf(step).start)))], "or");
  return { ...telling, lineAt: (offset) => (offset === nodeOf(own).start ? lines : telling.lineAt(offset)) };
}

function pathPhrases(telling: Telling, paths: readonly HistoryPath[]): string[] {
  const { node, trace, typeText } = telling;
  const assignments = equalAssignments(telling, paths);
  if (assignments) return assignments;
  const isLocal = node.kind === "Name" && trace.symbols.get(node)?.scope.kind === "function";
  const listed = paths.slice(0, MAX_LISTED_PATHS);
  const others = paths.length > listed.length ? ["other paths lead here too"] : [];
  const phrases = listed.map(({ steps, type }) => {
    const told = steps.flatMap((step) => stepWords(withLinesOfLikePaths(telling, steps, listed), step) ?? []);
    if (told.length > 0) return told.join("; then ");
    return type ? `it stays ${codeSpan(typeText(type))}` : isLocal ? "it has no value" : "nothing narrows it";
  });
  const distinct = [...new Set(phrases)];
  if (distinct.length === 1 && others.length === 0) return paths.some(({ steps }) => steps.length > 0) ? distinct : [];
  return [...distinct.map((phrase, i) => `${i === 0 ? "on one path" : "on another"}, ${phrase}`), ...others];
}

/**
 * A nested function knows nothing of what the function around it proved about a member or a global, so its trace
 * cannot say that a check was lost. The flow at its `def` can.
 */
function lostAtDefinition(site: HoverSite, node: ast.Expression, type: Type): Reason | undefined {
  const { scope, trace } = site;
  let root = node;
  while (root.kind === "Attribute" || root.kind === "Subscript") root = root.value;
  let inner: Scope = scope;
  while (inner.parent && (inner.kind === "lambda" || inner.kind === "comprehension")) inner = inner.parent;
  if (root.kind !== "Name" || inner.kind !== "function" || armsOf(type).length < 2) return undefined;
  const outer = enclosingScope(inner);
  if (outer.kind === "class" || lookupName(outer, root.text) !== trace.symbols.get(root)) return undefined;
  const previous = reasonAtDefinition(site, inner, node);
  return previous?.kind === "narrowed" ? { kind: "forgotten", cause: inner.node, previous } : undefined;
}
