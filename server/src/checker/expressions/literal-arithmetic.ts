import { MAX_STRUCTURAL_ARMS } from "../../limits";
import { Has, integerValueOf, type Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import type { Checker } from "../engine/checker";

const OPERATIONS: Partial<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "//": (left, right) => Math.floor(left / right),
};

/** Only a declared literal starts a calculation, and its result is fresh, so a counter in a loop is just an `int`. */
export function literalArithmetic({ standard }: Checker, operator: string, left: Type, right: Type): Type | undefined {
  const operate = OPERATIONS[operator];
  if (!operate || left.flags & right.flags & Has.Fresh || left.kind === "instance" || right.kind === "instance")
    return undefined;
  const [lefts, rights] = [armsOf(left), armsOf(right)];
  if (lefts.length * rights.length > MAX_STRUCTURAL_ARMS) return undefined;
  const values = lefts.flatMap((one) =>
    rights.map((other) => operate(integerValueOf(one) ?? NaN, integerValueOf(other) ?? NaN) + 0),
  );
  return values.length > 0 && values.every(Number.isSafeInteger)
    ? unionOf(values.map((value) => standard.literal(value)))
    : undefined;
}
