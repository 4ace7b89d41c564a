import type * as ast from "../../../syntax/tree";
import { isDynamic, isInstanceOf, type Type } from "../../../types/type";
import { armsOf } from "../../../types/union";
import { enclosingScope } from "../../declarations/classes";
import { type Body, locationIn, report } from "../../engine/body";

/** `Unknown` is not reported: it says that Taipan could not tell, which the author may have no way to mend. */
export function checkAnyReturned(body: Body, value: ast.Expression, type: Type): void {
  const { returns, home } = body;
  const annotation = home.node.kind === "FunctionDef" ? home.node.returns : undefined;
  if (type.kind !== "any" || !returns || !annotation || body.flow.reach !== "reachable") return;
  if (armsOf(returns).some((arm) => isDynamic(arm) || isInstanceOf(arm, "object"))) return;
  if (value.kind === "Name" && value.text === "NotImplemented") return;
  const declared = locationIn(body.checker, enclosingScope(home), annotation);
  report(body, "anyReturned", value, { value, scope: home, target: returns, declared });
}
