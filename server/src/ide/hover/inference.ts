/** Says where a type that nothing declares came from, and when it is only a guess. */
import { MAX_EXPANDED_TYPE_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { withoutDetails } from "../../types/details";
import { printType } from "../../types/print";
import type { Type } from "../../types/type";
import { armsOf, guessesOf } from "../../types/union";
import { codeSpan, inSeries } from "../display/markup";
import { abridged } from "../display/wrap";
import { inferredResultOf, storesInto } from "../semantics/inference";
import { memberOf } from "../semantics/members";
import { checksIn } from "../semantics/traces";
import { type LineNamer, placesInWords } from "./places";
import type { HoverSite, Subject } from "./subject";

export function inferenceNotes(site: HoverSite, subject: Subject, lineAt: LineNamer): string[] {
  return [
    resultNote(site),
    constructionNote(site, subject),
    contentsNote(site, subject, lineAt),
    guessNote(subject.type),
  ].filter((note) => note !== undefined);
}

function guessNote(type: Type): string | undefined {
  const guesses = guessesOf(type);
  if (guesses.length === 0) return undefined;
  const reasons = guesses.map(({ reason }) => reason).join(", and ");
  const countsNone = armsOf(type).includes(NONE) && !guesses.some(({ excusesNone }) => excusesNone);
  const rule = `A use is reported only if it suits none of these types${countsNone ? ", or fails on `None`" : ""}`;
  return `This is a guess: ${reasons}. ${rule}.`;
}

/** The one assignment that gave the hovered place its value, if the flow knows of one. */
function assignmentBehind({
  node,
  ancestors,
  trace,
}: HoverSite): { target: ast.Node; value?: ast.Expression | undefined } | undefined {
  const parent = ancestors.at(-1);
  if (node.kind === "Identifier") return undefined;
  if (parent?.kind === "Assign" && parent.targets.some((target) => target === node))
    return { target: node, value: parent.value };
  const last = trace.reasons.get(node);
  const [check] = checksIn(last);
  const reason = check ? check.previous : last;
  return reason?.kind === "assigned" ? reason : undefined;
}

function resultNote(site: HoverSite): string | undefined {
  const value = site.node.kind === "Call" ? site.node : assignmentBehind(site)?.value;
  const call = value?.kind === "Await" ? value.value : value;
  const result = call?.kind === "Call" ? inferredResultOf(site.checker, site.trace, call) : undefined;
  if (!result) return undefined;
  const given = result.passed.length > 0 ? `where ${argumentWords(result.passed)}` : "for this call's arguments";
  return `Inferred from the body of ${codeSpan(result.callee)}, ${given}`;
}

function constructionNote({ checker, node, trace }: HoverSite, { type }: Subject): string | undefined {
  const owner = node.kind === "Attribute" ? trace.types.get(node.value) : undefined;
  if (node.kind !== "Attribute" || owner?.kind !== "instance" || owner.details?.kind !== "constructed")
    return undefined;
  const general = memberOf(checker, withoutDetails(owner), node.name.text)?.type;
  if (!general || general === type || trace.reasons.has(node)) return undefined;
  const passed = [...owner.details.given].map(([{ name }, given]) => [name, given] as const);
  return `Inferred from how this ${codeSpan(owner.cls.name)} was made, where ${argumentWords(passed)}`;
}

function argumentWords(passed: readonly (readonly [name: string, type: Type])[]): string {
  const quoted = (type: Type): string => codeSpan(abridged(printType(type), MAX_EXPANDED_TYPE_LENGTH));
  return inSeries(passed.map(([name, type]) => `${codeSpan(name)} is ${quoted(type)}`));
}

function contentsNote(site: HoverSite, { symbol, member, annotation }: Subject, lineAt: LineNamer): string | undefined {
  if (annotation) return undefined;
  const target = assignmentBehind(site)?.target;
  const stores = [symbol, member?.symbol, member?.attribute]
    .flatMap((each) => each?.bindings ?? [])
    .filter(({ node }) => !target || node === target)
    .flatMap((binding) => (binding.kind === "variable" ? storesInto(site.checker, binding) : []));
  const places = stores.map(({ scope, statement }) => ({ scope, node: statement }));
  return places.length > 0 ? `Its contents are inferred from ${placesInWords(site, places, lineAt)}` : undefined;
}
