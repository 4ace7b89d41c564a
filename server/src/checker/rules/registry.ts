/** Every rule. The rest of the checker reaches them only through `runRules`. */
import type { Body } from "../engine/body";
import { MISSPELT_FIXTURES } from "../libraries/pytest/misspelt-fixtures";
import { ALIASES } from "./aliases";
import { BODIES } from "./bodies";
import { CLASS_TESTS } from "./class-tests";
import { CLASSES } from "./classes";
import { DECLARATIONS } from "./declarations";
import { FUNCTIONS } from "./functions";
import { MISSPELT_LITERALS } from "./misspelt-literals";
import type { Rule, RuleCheck, RuleHooks } from "./rule";
import { SPELT_NAMES } from "./spelt-names";

// A function, because the rules and the rest of the checker import one another.
function allRules(): readonly Rule[] {
  return [
    // One a line, by name.
    ALIASES,
    BODIES,
    CLASS_TESTS,
    CLASSES,
    DECLARATIONS,
    FUNCTIONS,
    MISSPELT_FIXTURES,
    MISSPELT_LITERALS,
    SPELT_NAMES,
  ];
}

const checksByHook: { [Hook in keyof RuleHooks]?: readonly RuleCheck<Hook>[] } = {};

function checksAt<Hook extends keyof RuleHooks>(hook: Hook): readonly RuleCheck<Hook>[] {
  const table: { [Key in Hook]?: readonly RuleCheck<Key>[] } = checksByHook;
  return (table[hook] ??= allRules().flatMap((rule): RuleCheck<Hook> | [] => rule[hook] ?? []));
}

/** Does nothing where only types are wanted. */
export function runRules<Hook extends keyof RuleHooks>(body: Body, hook: Hook, ...given: RuleHooks[Hook]): void {
  if (!body.findings) return;
  for (const check of checksAt(hook)) check(body, ...given);
  if (body.strictRules) for (const rule of body.strictRules) rule[hook]?.(body, ...given);
}
