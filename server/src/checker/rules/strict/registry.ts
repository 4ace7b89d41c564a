/** The rules that are off by default. */
import type { StrictCode } from "../../../diagnostics/messages/strict";
import type { Rule } from "../rule";
import { checkAnyReturned } from "./any-returned";
import { checkBareBases, checkBareGeneric } from "./bare-generics";
import { checkRedundantCast } from "./redundant-casts";
import { checkUnmatchedValues } from "./unmatched-values";
import { checkUnreachable } from "./unreachable";
import { checkUntypedDefinition } from "./untyped-definitions";

export function strictRuleFor(code: StrictCode): Rule {
  switch (code) {
    case "no-untyped-def":
      return { function: checkUntypedDefinition };
    case "no-any-return":
      return { return: checkAnyReturned };
    case "type-arg":
      return { bareName: checkBareGeneric, class: checkBareBases };
    case "exhaustive-match":
      return { matchEnd: checkUnmatchedValues };
    case "redundant-cast":
      return { cast: checkRedundantCast };
    case "unreachable":
      return { statement: checkUnreachable };
  }
}
