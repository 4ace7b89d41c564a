/**
 * The safe ways to put a check in front of the use of a value. Nothing is evaluated twice or out of order, and no check
 * goes in front of a condition that protects it. No guard lets the bad value past a refusal.
 * Whether the result type-checks is for the caller to verify.
 */
import type { Type } from "../../types/type";
import type { TextEdit } from "../editing/edits";
import { conditionGuards } from "./guard-condition";
import { conditionalGuards } from "./guard-conditional";
import { filterGuards } from "./guard-filter";
import type { Guarded } from "./guard-plan";
import { guardsWithConditions, statementGuards } from "./guard-statement";
import { handlingOf } from "./handling";
import { byRank, type Rank } from "./rank";
import { isEchoed, type TracedSite } from "./site";

export type { Guarded };

export type GuardForm =
  | "return"
  | "continue"
  | "raise"
  | "wrap"
  | "assert"
  /** `x is not None and …`, or `x is None or …` */
  | "condition"
  /** A comprehension's `if`. */
  | "filter"
  /** `… if x is not None else …` */
  | "conditional";

export interface Guard {
  readonly form: GuardForm;
  readonly rank: Rank;
  readonly title: string;
  /** With the imports that the checks need. They touch the value's own text only to replace it by a new variable. */
  readonly edits: readonly TextEdit[];
  /** It gives `None` where there was none. */
  readonly addsNone?: boolean;
}

export interface GuardOptions {
  /** Put the values in new variables even if they could be written twice. */
  readonly alwaysBind?: boolean;
  /** The type of the member or item that is about to be read from the value, where the text does not name it yet. */
  readonly memberType?: Type;
  /** Where else in the body the same arms of the value fail. With it, a guard may move up to mend those too. */
  readonly otherUses?: { readonly faulty: Type; readonly sites: readonly TracedSite[] } | undefined;
}

/** Best first. Several values must be operands of one operation, in written order. */
export function guardsFor(values: readonly Guarded[], options: GuardOptions = {}): Guard[] {
  const site = values[0]?.site;
  if (!site) return [];
  const statements = statementGuards(values, options);
  const canChangeExpression = !handlingOf(site) && !isEchoed(site);
  const conditions = canChangeExpression ? conditionGuards(values, options) : [];
  const hasStatementGuards = statements.length > 0;
  const others =
    canChangeExpression && conditions.length === 0
      ? [...filterGuards(values, options), ...conditionalGuards(values, options, { hasStatementGuards })]
      : [];
  const protectedExits =
    hasStatementGuards || conditions.length > 0 || !options.otherUses ? [] : guardsWithConditions(values);

  // Of two that are as likely, a statement comes first, since it also protects the uses that are yet to be written.
  const guards = [...statements, ...protectedExits, ...conditions, ...others];
  const imports = values.flatMap(({ check }) => check.imports);
  return byRank(guards).map((guard) => ({ ...guard, edits: [...imports, ...guard.edits] }));
}
