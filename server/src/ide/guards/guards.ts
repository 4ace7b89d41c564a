/**
 * The safe ways to put a check in front of the use of a value. Nothing is evaluated twice or out of order, and no check
 * goes in front of a condition that protects it. Whether the result type-checks is for the caller to verify.
 */
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";
import type { TextEdit } from "../editing/edits";
import { expressionGuards } from "./guard-expression";
import type { Guarded } from "./guard-plan";
import { type Handling, statementGuards } from "./guard-statement";
import { ancestorsInBody, blockContains, type Site } from "./site";

export type { Guarded };

export type GuardForm =
  | "return"
  | "continue"
  | "raise"
  | "wrap"
  | "assert"
  /** `x is not None and …` */
  | "condition"
  /** A comprehension's `if`. */
  | "filter"
  /** `… if x is not None else …` */
  | "conditional";

export interface Guard {
  readonly form: GuardForm;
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
}

/** Best first. Several values must be operands of one operation, in written order. */
export function guardsFor(values: readonly Guarded[], options: GuardOptions = {}): Guard[] {
  const [first] = values;
  if (!first) return [];
  const handling = handlingOf(first.site);
  const before = statementGuards(values, options, handling);
  const within = handling ? [] : expressionGuards(values, options, before.length > 0);
  const isConditional = ({ form }: Guard): boolean => form === "conditional";
  const [best, ...others] = before;
  const imports = values.flatMap(({ check }) => check.imports);
  return [
    ...within.filter((guard) => !isConditional(guard)),
    ...(best ? [best] : []),
    ...within.filter(isConditional),
    ...others,
  ].map((guard) => ({ ...guard, edits: [...imports, ...guard.edits] }));
}

/** Code that catches the error which the bad value causes relies on that error, so a guard may only raise it sooner. */
export function handlingOf(site: Site): Handling | undefined {
  const error = site.ancestors[0]?.kind === "Attribute" ? "AttributeError" : "TypeError";
  for (const outer of ancestorsInBody(site)) {
    if ((outer.kind !== "Try" && outer.kind !== "With") || !blockContains(outer.body, site.node)) continue;
    const caught =
      outer.kind === "Try"
        ? outer.handlers
            .filter(({ body }) => body.at(-1)?.kind !== "Raise")
            .flatMap((handler) => (handler.caught ? namesIn(handler.caught) : ["BaseException"]))
        : outer.items
            .map(({ manager }) => namesIn(manager))
            .flatMap((names) => (names.includes("suppress") ? names : []));
    if (caught.includes(error)) return { error, catchesAll: false };
    if (caught.includes("Exception") || caught.includes("BaseException")) return { error, catchesAll: true };
  }
  return undefined;
}

function namesIn(root: ast.Node): string[] {
  const names: string[] = [];
  forEachNode(root, (node) => void ((node.kind === "Name" || node.kind === "Identifier") && names.push(node.text)));
  return names;
}
