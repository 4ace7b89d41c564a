/** redis-py declares each command once for both of its clients, as giving a value or an awaitable of one. */
import { isInstanceOf, type Type } from "../../types/type";
import { filterArms, withoutNone } from "../../types/union";
import { callType } from "../calls/call";
import { isSubclassOf } from "../declarations/classes";
import { peek } from "../expressions/infer";
import { runtimeInstance } from "../relations/runtime-class";
import { definitionUnder } from "./called";
import type { Library } from "./library";

function isCommand(callee: Type): boolean {
  return definitionUnder(callee, "redis.commands.") !== undefined;
}

export const REDIS: Library = {
  refines: isCommand,
  call(body, node, callee, args, expected) {
    if (!isCommand(callee) || node.callee.kind !== "Attribute") return undefined;
    const result = callType(body, callee, args, node, expected);
    const client = runtimeInstance(body.checker, withoutNone(peek(body, node.callee.value)))?.cls;
    if (!client || result.kind !== "union") return result;
    const isAsync = isSubclassOf(body.checker, client, "redis.commands.core.AsyncCoreCommands");
    const given = filterArms(result, (arm) => isInstanceOf(arm, "typing.Awaitable") === isAsync);
    return given.kind === "never" ? result : given;
  },
};
