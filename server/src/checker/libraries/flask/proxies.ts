/** werkzeug's `LocalProxy` acts as the object behind it, as `current_app`, `request` and `current_user` do. */
import { UNKNOWN } from "../../../types/create";
import { type Type } from "../../../types/type";
import { withoutNone } from "../../../types/union";
import { callType } from "../../calls/call";
import { synthesizedMember } from "../../declarations/class-members";
import { selfVariable } from "../../declarations/classes";
import type { Library } from "../library";
import { importedClass } from "../imported";
import { methodOf } from "../methods";

const PROXY = "werkzeug.local.LocalProxy";

function isProxy(type: Type | undefined): boolean {
  return type?.kind === "instance" && type.cls.fullName === PROXY;
}

export const PROXIES: Library = {
  // Nothing in a type says that the value is a proxy, so any may be.
  suppliedMember: (checker, cls, name, from) =>
    name === "_get_current_object" && importedClass(checker, from, PROXY)
      ? synthesizedMember(cls, name, methodOf(checker, cls, [], selfVariable(checker, cls)))
      : undefined,
  call(body, node, callee, args, expected) {
    if (callee.kind !== "class" || !isProxy(callee.instance) || isProxy(expected)) return undefined;
    const proxy = callType(body, callee, args, node);
    // With a second argument, it stands for an attribute of the first.
    const target = proxy.kind === "instance" && args.length === 1 ? withoutNone(proxy.args[0] ?? UNKNOWN) : UNKNOWN;
    return target.kind === "never" ? UNKNOWN : target;
  },
};
