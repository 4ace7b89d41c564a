import type * as ast from "../../../syntax/tree";
import { isSameType } from "../../../types/same";
import { Has, isDynamic, type Type } from "../../../types/type";
import { type Body, report } from "../../engine/body";

export function checkRedundantCast(
  body: Body,
  call: ast.Call,
  value: ast.Expression,
  { from, to }: { from: Type; to: Type },
): void {
  // The cast may be what keeps a literal from being widened, or what says the part that is not known.
  const isUnsettled = (from.flags & (Has.Fresh | Has.Unknown)) !== 0 || (to.flags & Has.Unknown) !== 0;
  if (isUnsettled || isDynamic(to) || !isSameType(from, to)) return;
  report(body, "redundantCast", call, { call, value, type: to });
}
