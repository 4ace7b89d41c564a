/** Expressions that are read as types. */
import type * as ast from "../../syntax/tree";
import type { Type, TypeVariable, VariableDeclaration } from "../../types/type";
import { code, countOf, error, listOf, type NoData } from "../wording";

const NOT_A_TYPE = {
  expression: "This expression is not a type",
  variable: "A variable is not a type, since its value is known only at run time",
  function: "A function is not a type",
  module: "A module is not a type",
  string: "This string does not spell a type",
  literal: "`Literal` takes only ints, strings, bytes, booleans, enum members and `None`",
  parameters: "Parameters are written as a list of types, `...`, a `ParamSpec` or `Concatenate[…]`",
};

function countWords({
  name,
  least,
  most,
  given,
}: {
  name: string;
  least: number;
  most: number;
  given: number;
}): string {
  const limit =
    least === most
      ? countOf(most, "type argument")
      : given < least
        ? `at least ${countOf(least, "type argument")}`
        : `at most ${countOf(most, "type argument")}`;
  return `${code(name)} takes ${limit}, and ${given === 1 ? "1 was" : `${given} were`} given`;
}

export const ANNOTATION_MESSAGES = {
  notAType: error("valid-type", (d: { node: ast.Expression; what: keyof typeof NOT_A_TYPE }) => NOT_A_TYPE[d.what]),
  bareSpecialForm: error("valid-type", (d: { form: string }) => `${code(d.form)} needs type arguments`),
  misplacedSpecialForm: error("valid-type", (d: { form: string }) => `${code(d.form)} is not allowed here`),
  misplacedSelf: error("valid-type", (d: { where: string }) => `\`Self\` has no meaning ${d.where}`),
  misplacedVariable: error("valid-type", (d: { name: string; variety: VariableDeclaration["variety"] }) =>
    d.variety === "variadic"
      ? `The \`TypeVarTuple\` ${code(d.name)} must be unpacked, as ${code(`*${d.name}`)}`
      : `The \`ParamSpec\` ${code(d.name)} can only stand for the parameters of a callable`,
  ),
  unboundVariable: error(
    "valid-type",
    (d: { name: string }) => `The type variable ${code(d.name)} belongs to no enclosing function or class`,
  ),
  unpairedParamSpec: error(
    "valid-type",
    (_: NoData) => "A `ParamSpec` is used as `*args: P.args, **kwargs: P.kwargs`, with no parameter between the two",
  ),
  quotedUnionArm: error(
    "valid-type",
    (_: { union: ast.Binary }) => "`|` fails at run time on a quoted name: put the quotes around the whole union",
  ),
  cannotUnpackType: error("valid-type", (d: { type: Type }) => `${code(d.type)} cannot be unpacked here`),
  secondVariadic: error("valid-type", (_: NoData) => "A list of types can have only one part of unknown length"),
  wrongTypeArgumentCount: error("type-arg", countWords),
  outsideBound: error("type-var", ({ type, variable: { declaration } }: { type: Type; variable: TypeVariable }) => {
    const { bound, constraints } = declaration.limits();
    return `${code(type)} cannot stand for ${code(declaration.name)}, which must be ${bound ? code(bound) : listOf(constraints, "or")}`;
  }),
};
