/** What a type that nothing declares was inferred from. */
import { mayDependOnArguments } from "../../checker/calls/follow";
import { followedFunction } from "../../checker/calls/given";
import type { Checker } from "../../checker/engine/checker";
import type { Trace } from "../../checker/engine/trace";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { isDynamic, returnTypeOf, type Type } from "../../types/type";

export { storesInto } from "../../checker/containers/contents";

export interface InferredResult {
  readonly callee: string;
  /** By the names of the unannotated parameters. Those of unknown type are left out. */
  readonly passed: readonly (readonly [name: string, type: Type])[];
}

/** Present when following the call told more than the function's signature does. */
export function inferredResultOf(checker: Checker, trace: Trace, call: ast.Call): InferredResult | undefined {
  const record = trace.calls.get(call);
  const callee = record && followedFunction(checker, record.chosen);
  if (!callee || callee.node.returns || callee.node.name.text === "__init__") return undefined;
  const general = returnTypeOf(record.chosen);
  if (!mayDependOnArguments(general) || trace.types.get(call) === general) return undefined;
  const passed = [...record.parameters]
    .filter(([{ star }, { node }]) => !star && !node?.annotation)
    .map(([{ value }, { name }]) => [name, checker.standard.widen(trace.types.get(value) ?? UNKNOWN)] as const)
    .filter(([, type]) => !isDynamic(type));
  return { callee: callee.node.name.text, passed };
}
