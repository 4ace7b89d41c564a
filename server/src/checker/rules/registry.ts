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
import { EARLY_ATTRIBUTES } from "./runtime/early-attributes";
import { EMPTY_BODIES } from "./runtime/empty-bodies";
import { EVALUATED_ANNOTATIONS } from "./runtime/evaluated-annotations";
import { FORMAT_SPECIFICATIONS } from "./runtime/format-specifications";
import { HASHING } from "./runtime/hashing";
import { HIDDEN_METHODS } from "./runtime/hidden-methods";
import { IMPLICIT_CALLS } from "./runtime/implicit-calls";
import { NOT_IMPLEMENTED } from "./runtime/not-implemented";
import { OBJECT_INITIALIZER } from "./runtime/object-initializer";
import { PATTERN_KEYWORDS } from "./runtime/pattern-keywords";
import { PERCENT_FORMATS } from "./runtime/percent-formats";
import { PRIVATE_NAMES } from "./runtime/private-names";
import { SPECIAL_RESULTS } from "./runtime/special-results";
import { SUBMODULES } from "./runtime/submodules";
import { TYPING_ALIAS_CALLS } from "./runtime/typing-alias-calls";
import { UNANNOTATED_OVERRIDES } from "./runtime/unannotated-overrides";
import { UNBOUND_GLOBALS } from "./runtime/unbound-globals";
import { UNCALLED_CONDITIONS } from "./runtime/uncalled-conditions";
import { SPELT_NAMES } from "./spelt-names";

// A function, because the rules and the rest of the checker import one another.
function allRules(): readonly Rule[] {
  return [
    // What the type system forbids.
    ALIASES,
    BODIES,
    CLASS_TESTS,
    CLASSES,
    DECLARATIONS,
    FUNCTIONS,
    MISSPELT_FIXTURES,
    MISSPELT_LITERALS,
    SPELT_NAMES,

    // What fails at run time.
    EARLY_ATTRIBUTES,
    EMPTY_BODIES,
    EVALUATED_ANNOTATIONS,
    FORMAT_SPECIFICATIONS,
    HASHING,
    HIDDEN_METHODS,
    IMPLICIT_CALLS,
    NOT_IMPLEMENTED,
    OBJECT_INITIALIZER,
    PATTERN_KEYWORDS,
    PERCENT_FORMATS,
    PRIVATE_NAMES,
    SPECIAL_RESULTS,
    SUBMODULES,
    TYPING_ALIAS_CALLS,
    UNANNOTATED_OVERRIDES,
    UNBOUND_GLOBALS,
    UNCALLED_CONDITIONS,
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
