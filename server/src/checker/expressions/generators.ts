import type * as ast from "../../syntax/tree";
import { NONE, UNKNOWN } from "../../types/create";
import { isDynamic, type Type } from "../../types/type";
import { armsOf, mapArms, unionOf } from "../../types/union";
import { ownInstance, typeParametersOf } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { isAssignable } from "../relations/assignable";
import { mismatchOf } from "../relations/mismatch";
import { Solver } from "../relations/solver";
import { infer } from "./infer";
import { generatorArgument, iteratedType } from "./iteration";

export interface GeneratorTypes {
  readonly yields: Type;
  readonly receives: Type;
  readonly returns: Type;
}

/** What a generator function's return annotation asks of its body. Absent when no generator could satisfy it. */
export function generatorTypesOf(checker: Checker, declared: Type, isAsync: boolean): GeneratorTypes | undefined {
  const cls = checker.standard.get(isAsync ? "typing.AsyncGenerator" : "typing.Generator");
  const variables = typeParametersOf(checker, cls);
  const fits = armsOf(declared).flatMap((arm) => {
    const solver = new Solver(checker, variables);
    return isAssignable(checker, ownInstance(checker, cls), arm, solver)
      ? [variables.map((variable) => solver.valueOf(variable) ?? UNKNOWN)]
      : [];
  });
  const at = (index: number): Type => unionOf(fits.map((values) => values[index] ?? NONE));
  return fits.length > 0 ? { yields: at(0), receives: at(1), returns: at(2) } : undefined;
}

function checkYielded(body: Body, type: Type, span: ast.Span, value: ast.Expression | undefined): void {
  const { checker, generator, observer } = body;
  if (body.scope.kind === "lambda") return;
  observer?.onYield?.(type);
  if (generator && body.findings && !isAssignable(checker, type, generator.yields))
    report(body, "wrongYield", span, mismatchOf(checker, type, generator.yields, value));
}

export function inferYield(body: Body, node: ast.Yield): Type {
  const { value } = node;
  checkYielded(body, value ? infer(body, value, body.generator?.yields) : NONE, value ?? node, value);
  return body.generator?.receives ?? UNKNOWN;
}

export function inferYieldFrom(body: Body, { value }: ast.YieldFrom): Type {
  const { checker, generator } = body;
  const type = infer(body, value, generator && checker.standard.instance("typing.Iterable", [generator.yields]));
  checkYielded(body, iteratedType(body, type, value), value, undefined);
  const receives = generatorArgument(checker, type, 1);
  if (generator && receives && !isAssignable(checker, generator.receives, receives))
    report(body, "wrongSend", value, { sent: generator.receives, accepted: receives });
  return mapArms(type, (arm) => (isDynamic(arm) ? arm : (generatorArgument(checker, arm, 2) ?? UNKNOWN)));
}
