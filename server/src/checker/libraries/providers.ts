/** Functions whose result a framework passes to a parameter, as pytest's fixtures and FastAPI's dependencies are. */
import type { FunctionBinding } from "../../scopes/scope";
import { UNKNOWN } from "../../types/create";
import { eraseVariables } from "../../types/substitute";
import { returnTypeOf, type Type } from "../../types/type";
import { asAncestor } from "../declarations/classes";
import { declaredSignature } from "../declarations/signatures";
import type { Checker } from "../engine/checker";

/** What it returns, or yields if it is a generator, once awaited. */
export function providedType(checker: Checker, binding: FunctionBinding): Type {
  const { standard } = checker;
  const { isAsync, isGenerator } = binding.node;
  const returned = eraseVariables(returnTypeOf(declaredSignature(checker, binding)));
  if (!isAsync && !isGenerator) return standard.widen(returned);
  const wrapper = standard.get(
    !isGenerator ? "typing.Awaitable" : isAsync ? "typing.AsyncIterable" : "typing.Iterable",
  );
  const inner = returned.kind === "instance" ? asAncestor(checker, returned, wrapper)?.args[0] : undefined;
  return standard.widen(inner ?? UNKNOWN);
}
