/** Orders the words that are close to a misspelt one: by their slips, leaving out those whose type does not suit the use. */
import { nearnessTo } from "../../diagnostics/spelling";
import { MAX_WORDS_TRIED, MIN_SHORTENED_WORD_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import { eraseVariables } from "../../types/substitute";
import { isDynamic, type Type } from "../../types/type";
import { withoutNone } from "../../types/union";
import { memberOf } from "../semantics/members";
import { supportsOperation } from "../semantics/operations";
import { isAssignable } from "../semantics/relations";
import type { Site } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import type { SuggestionContext } from "./suggestion";
import { isType, suitsOwner, usableArms } from "./uses";

export interface WordCandidate {
  readonly name: string;
  /** Absent when it cannot be told. Asked only of a candidate that is close. */
  readonly fits?: () => boolean | undefined;
  /** Among words that are otherwise alike, the less the likelier. */
  readonly remoteness?: number;
}

export type CloseWord<Item> = Item & { readonly slips: number; readonly isFit: boolean | undefined };

/**
 * The words with the fewest slips among those that could work at the place. Failing any, the word that this one is the
 * start of.
 */
export function ranked<Item extends WordCandidate>(word: string, candidates: readonly Item[]): CloseWord<Item>[] {
  const nearness = nearnessTo(word);
  const near = candidates
    .flatMap((candidate) => {
      const found = nearness(candidate.name);
      return found ? [{ ...candidate, ...found }] : [];
    })
    .sort((a, b) => a.distance - b.distance);
  const cost = ({ distance, remoteness = 0 }: (typeof near)[number]): number => distance + remoteness * REMOTENESS_COST;
  const sorted = workable(near).sort((a, b) => a.slips - b.slips || cost(a) - cost(b) || (a.name < b.name ? -1 : 1));
  const [best] = sorted;
  return best ? sorted.filter(({ slips }) => slips === best.slips) : finishing(word, candidates);
}

function workable<Item extends WordCandidate>(candidates: readonly Item[]): (Item & { isFit: boolean | undefined })[] {
  return candidates
    .slice(0, MAX_WORDS_TRIED)
    .map((candidate) => ({ ...candidate, isFit: candidate.fits?.() }))
    .filter(({ isFit }) => isFit !== false);
}

/** `environ` for `env`, though there is `environb` too. But `get_name` and `get_size` are rivals, so `get` has no suggestion. */
function finishing<Item extends WordCandidate>(word: string, candidates: readonly Item[]): CloseWord<Item>[] {
  const longer = candidates.filter(({ name }) => name !== word && isShortFor(word, name));
  if (longer.length > MAX_WORDS_TRIED) return [];
  const [shortest, ...others] = workable(longer).sort((a, b) => a.name.length - b.name.length);
  const isOnly = shortest && others.every(({ name }) => name.startsWith(shortest.name));
  return isOnly ? [{ ...shortest, slips: SLIPS_OF_SHORTENING }] : [];
}

/** Tells the names that `ranked` could give for the word. */
export function resembling(word: string): (name: string) => boolean {
  const nearness = nearnessTo(word);
  return (name) => nearness(name) !== undefined || isShortFor(word, name);
}

export function isShortFor(word: string, name: string): boolean {
  return word.length >= MIN_SHORTENED_WORD_LENGTH && name.startsWith(word);
}

/** Leaving off the end of a word is as unlikely as this many slips. */
const SLIPS_OF_SHORTENING = 2;

/** About the difference between a common slip and a rare one. */
const REMOTENESS_COST = 0.04;

/** Whether a value of this type could stand at the site. Absent when the use, or the type, says nothing. */
export function suits(context: SuggestionContext, site: Site, type: Type): boolean | undefined {
  const { checker } = context;
  const { node, parent } = site;
  const owner = parent?.node;
  const arms = usableArms(type);
  if (!owner || !arms) return undefined;
  if (site.isType && owner.kind !== "Attribute") return arms.some(isType);
  if (isWrittenAsInstance(context, site, type)) return false;
  const byOwner = suitsOwner(checker, owner, node, type);
  if (byOwner !== undefined) return byOwner;
  const trace = traceAt(context, node.start);
  if (owner.kind === "Binary")
    return suitsOperator(context, owner, node, arms, trace.types.get(owner.left === node ? owner.right : owner.left));
  const expected = trace.expected.get(node as ast.Expression);
  if (!expected || isDynamic(expected) || expected === checker.standard.object) return undefined;
  return arms.some((arm) => isAssignable(checker, arm, eraseVariables(expected)));
}

/** In `logger.info(…)` an instance is missing. The class `Logger` has an `info` too, but cannot stand for one. */
function isWrittenAsInstance({ checker }: SuggestionContext, { node, parent }: Site, type: Type): boolean {
  const owner = parent?.node;
  if (type.kind !== "class" || owner?.kind !== "Attribute" || node.kind !== "Name") return false;
  const className = type.instance.kind === "instance" ? type.instance.cls.name : "";
  if (!/^[a-z]/.test(node.text) || !/^[A-Z]/.test(className)) return false;
  const member = memberOf(checker, type, owner.name.text);
  const isMethod = member?.type.kind === "function" && member.type.definition?.role === "function";
  return isMethod || member?.type.kind === "property" || member?.declaration?.storage === "instance";
}

function suitsOperator(
  context: SuggestionContext,
  { operator, left }: ast.Binary,
  node: ast.Node,
  arms: readonly Type[],
  other: Type | undefined,
): boolean | undefined {
  if (!other || isDynamic(other)) return undefined;
  const beside = withoutNone(other);
  return arms.some((arm) =>
    supportsOperation(context, operator, [left, node === left ? arm : beside], [left, node === left ? beside : arm]),
  );
}
