/** Calls of the standard library whose stubs say less than everyday code counts on. */
import type * as ast from "../../syntax/tree";
import { classOf, UNKNOWN } from "../../types/create";
import { withAttributes } from "../../types/details";
import type { Type } from "../../types/type";
import { withoutNone } from "../../types/union";
import { type Argument, withType } from "../calls/arguments";
import { callType } from "../calls/call";
import { knownCallee } from "../calls/special-calls";
import type { Body } from "../engine/body";
import { peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { memberOf, specialMethod } from "../members/members";
import { lastNameOf } from "../project-index/kinds";
import type { Library } from "./library";

const KEYED = new Set(["max", "min", "sorted"]);
const STREAMS = ["stdin", "stdout", "stderr"];

export const STANDARD: Library = {
  call(body, node, callee, args, expected) {
    const known = knownCallee(callee);
    if (KEYED.has(known)) return callKeyedByGet(body, node, callee, args, expected);
    if (known === "subprocess.Popen") return withPipes(body, node, callType(body, callee, args, node, expected));
    if (known !== "type.__subclasses__") return undefined;
    // They are the subclasses, so that one of them may be made though the class itself is abstract.
    const owner = node.callee.kind === "Attribute" && args.length === 0 ? peek(body, node.callee.value) : undefined;
    return owner?.kind === "class" ? body.checker.standard.instance("list", [classOf(owner.instance)]) : undefined;
  },
  refines: (callee) => callee.definition?.known === "type.__subclasses__",
};

/** In `max(votes, key=votes.get)` every key is there, so `get` gives what subscripting does. */
function callKeyedByGet(
  body: Body,
  node: ast.Call,
  callee: Type,
  args: readonly Argument[],
  expected: Type | undefined,
): Type | undefined {
  const key = args.find(({ name }) => name === "key");
  const getter = key?.expression;
  const items = args[0]?.expression;
  if (!key || !items || getter?.kind !== "Attribute" || getter.name.text !== "get") return undefined;
  const isKeys = items.kind === "Call" && items.callee.kind === "Attribute" && items.callee.name.text === "keys";
  const mapping = placeOf(body, isKeys && items.callee.kind === "Attribute" ? items.callee.value : items, "create");
  const subscript = specialMethod(body.checker, peek(body, getter.value), "__getitem__");
  if (!subscript || !mapping || mapping !== placeOf(body, getter.value, "create")) return undefined;
  return callType(
    body,
    callee,
    args.map((each) => (each === key ? withType(key, subscript.type) : each)),
    node,
    expected,
  );
}

/** A stream that is asked for with `PIPE` is there. */
function withPipes(body: Body, { args }: ast.Call, process: Type): Type {
  const piped = args.flatMap(({ name, value }) =>
    name && STREAMS.includes(name.text) && lastNameOf(value) === "PIPE" ? name.text : [],
  );
  if (process.kind !== "instance" || piped.length === 0) return process;
  const typeOf = (name: string): Type => withoutNone(memberOf(body.checker, process, name)?.type ?? UNKNOWN);
  return withAttributes(process, new Map(piped.map((name) => [name, typeOf(name)])));
}
