/** Orders the words that are close to a misspelt one: by slips, then by whether their type suits the use. */
import { callableOf } from "../../checker/members/callees";
import { memberOf, specialMethod } from "../../checker/members/members";
import { isAssignable } from "../../checker/relations/assignable";
import { nearnessTo } from "../../diagnostics/spelling";
import { MAX_WORDS_TRIED } from "../../limits";
import type * as ast from "../../syntax/tree";
import { eraseVariables } from "../../types/substitute";
import { isDynamic, isPositional, signaturesOf, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { supportsOperation } from "../semantics/operations";
import type { Site } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import type { Context } from "./guess";

export interface Candidate {
  readonly name: string;
  /** Absent when it cannot be told. Asked only of a candidate that is close. */
  readonly fits?: () => boolean | undefined;
  /** Among words that are otherwise alike, the less the likelier. */
  readonly remoteness?: number;
}

export type Ranked<Item> = Item & { readonly slips: number; readonly isFit: boolean | undefined };

/** The best, and its rivals that suit: with as few slips, or one more if it does not suit. A far misfit is no guess. */
export function ranked<Item extends Candidate>(word: string, candidates: Iterable<Item>): Ranked<Item>[] {
  const nearness = nearnessTo(word);
  const near = [...candidates]
    .flatMap((candidate) => {
      const found = nearness(candidate.name);
      return found ? [{ candidate, found }] : [];
    })
    .sort((a, b) => a.found.distance - b.found.distance)
    .slice(0, MAX_WORDS_TRIED)
    .map(({ candidate, found }) => ({ ...candidate, ...found, isFit: candidate.fits?.() }));
  const misfit = ({ isFit }: { isFit: boolean | undefined }): number => Number(isFit === false);
  const cost = ({ distance, remoteness = 0 }: (typeof near)[number]): number => distance + remoteness * REMOTENESS_COST;
  const sorted = near
    .filter(({ slips, isFit }) => slips < 2 || isFit !== false)
    .sort((a, b) => a.slips - b.slips || misfit(a) - misfit(b) || cost(a) - cost(b) || (a.name < b.name ? -1 : 1));
  const [best] = sorted;
  return sorted.filter((each) => each === best || (best && each.slips <= best.slips + misfit(best) && !misfit(each)));
}

/** About the difference between a common slip and a rare one. */
const REMOTENESS_COST = 0.04;

/** Whether a value of this type could stand at the site. Absent when the use, or the type, says nothing. */
export function suits(context: Context, site: Site, type: Type): boolean | undefined {
  const { checker } = context;
  const { node, parent } = site;
  const owner = parent?.node;
  // A value that only needs a check first is still the one that was meant.
  const arms = type.kind === "none" ? [type] : armsOf(withoutNone(type));
  if (!owner || arms.some(isDynamic)) return undefined;
  const hasMethod = (...names: string[]): boolean =>
    arms.some((arm) => names.some((name) => specialMethod(checker, arm, name)));
  if (owner.kind === "Attribute") return arms.some((arm) => memberOf(checker, arm, owner.name.text));
  if (site.isType) return arms.some((arm) => arm.kind === "class" || arm.kind === "typeForm");
  if (owner.kind === "ClassPattern") return arms.some((arm) => arm.kind === "class");
  if (owner.kind === "Call") return arms.some((arm) => takesCall(context, arm, owner));
  if (owner.kind === "Subscript" && owner.value === node)
    return hasMethod("__getitem__") || arms.some((arm) => arm.kind === "class" || arm.kind === "typeForm");
  if ((owner.kind === "For" || owner.kind === "ComprehensionClause") && owner.iterable === node)
    return hasMethod("__iter__", "__aiter__", "__getitem__");
  if (owner.kind === "Await") return hasMethod("__await__");
  if (owner.kind === "With") return hasMethod("__enter__", "__aenter__");
  if ((owner.kind === "FunctionDef" || owner.kind === "ClassDef") && owner.decorators.some((each) => each === node))
    return arms.some((arm) => arm.kind === "class" || callableOf(checker, arm));
  const trace = traceAt(context.workspace, context, node.start);
  if (owner.kind === "Binary")
    return suitsOperator(context, owner, node, arms, trace.types.get(owner.left === node ? owner.right : owner.left));
  const expected = trace.expected.get(node as ast.Expression);
  if (!expected || isDynamic(expected) || expected === checker.standard.object) return undefined;
  return arms.some((arm) => isAssignable(checker, arm, eraseVariables(expected)));
}

function takesCall({ checker }: Context, callee: Type, { args }: ast.Call): boolean {
  if (callee.kind === "class" || callee.kind === "typeForm") return true;
  const callable = callableOf(checker, callee);
  if (callable?.kind !== "function" && callable?.kind !== "overloaded") return callable !== undefined;
  if (args.some(({ star }) => star)) return true;
  const given = args.filter(({ name }) => !name).length;
  return signaturesOf(callable).some(({ parameters, paramSpec }) => {
    const needed = parameters.filter(
      ({ mode, hasDefault }) => !hasDefault && mode !== "variadic" && mode !== "keywords",
    );
    const isOpen = paramSpec !== undefined || parameters.some(({ mode }) => mode === "variadic");
    return needed.length <= args.length && (isOpen || given <= parameters.filter(isPositional).length);
  });
}

function suitsOperator(
  context: Context,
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
