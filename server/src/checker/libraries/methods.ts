/** The makings of the methods that libraries generate. */
import { literalOf, parameterOf, signatureOf, tupleOf } from "../../types/create";
import type { ClassInfo, FunctionType, Parameter, Type } from "../../types/type";
import { selfVariable } from "../declarations/classes";
import type { Checker } from "../engine/checker";

export function methodOf(
  checker: Checker,
  cls: ClassInfo,
  parameters: readonly Parameter[],
  returns: Type,
): FunctionType {
  return signatureOf([parameterOf("self", "positionalOnly", selfVariable(checker, cls)), ...parameters], returns);
}

export function nameLiteral({ standard }: Checker, name: string): Type {
  return literalOf(standard.str.cls, name);
}

/** The type of a tuple of exactly these names, as `__match_args__` is. */
export function namesTuple(checker: Checker, names: readonly string[]): Type {
  return tupleOf(names.map((name) => nameLiteral(checker, name)));
}
