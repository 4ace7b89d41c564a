/** What is reported only when the `strict` setting asks for it. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { code, type Declared, error, listOf, warning } from "../wording";
import { printType } from "../../types/print";

interface UntypedDefinition {
  definition: ast.FunctionDef;
  /** Where the `def` stands. */
  scope: Scope;
  parameters: readonly ast.Parameter[];
  lacksReturn: boolean;
}

function untypedDefinitionWords({ definition, parameters, lacksReturn }: UntypedDefinition): string {
  const names = listOf(parameters.map(({ name }) => name.text));
  const lacks = [...(names ? [`annotation for ${names}`] : []), ...(lacksReturn ? ["return annotation"] : [])];
  return `${code(definition.name.text)} has no ${lacks.join(", and no ")}`;
}

export const STRICT_MESSAGES = {
  untypedDefinition: error("no-untyped-def", untypedDefinitionWords),
  anyReturned: error(
    "no-any-return",
    (d: { value: ast.Expression; scope: Scope; target: Type } & Declared) =>
      `This value is \`Any\`, so nothing shows that it is the declared ${code(printType(d.target))}`,
  ),
  bareGeneric: error(
    "type-arg",
    (d: { node: ast.Expression; scope: Scope; name: string; placeholders: readonly string[] }) =>
      `${code(d.name)} has no type arguments, so it means ${code(`${d.name}[${d.placeholders.join(", ")}]`)}`,
  ),
  unmatchedValues: error(
    "exhaustive-match",
    (d: { statement: ast.Match; remaining: Type }) => `No case matches ${code(printType(d.remaining))}`,
  ),
  redundantCast: warning(
    "redundant-cast",
    (d: { call: ast.Call; value: ast.Expression; type: Type }) =>
      `The value is already ${code(printType(d.type))}, so this cast does nothing`,
  ),
  unreachable: warning("unreachable", (d: { block: ast.Block; first: ast.Statement; isByTypes: boolean }) =>
    d.isByTypes ? "If the types are right, this code is never reached" : "This code is never reached",
  ),
};

/** The checks that are off by default. `type-arg` is also the code of some reports that are always made. */
export const STRICT_CODES = [
  "no-untyped-def",
  "no-any-return",
  "type-arg",
  "exhaustive-match",
  "redundant-cast",
  "unreachable",
] as const;

export type StrictCode = (typeof STRICT_CODES)[number];
