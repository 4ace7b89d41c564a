/** The model's own way into inference. A `Body` never leaves this folder. */
import { type Body, createBody } from "../../checker/engine/body";
import type { Checker } from "../../checker/engine/checker";
import type { Scope } from "../../scopes/scope";
import { homeOf } from "./sites";

/** A body that knows what is declared, and nothing of the flow. */
export function bodyWithoutFlow(checker: Checker, scope: Scope): Body {
  const body = createBody(checker, homeOf(scope));
  body.scope = scope;
  return body;
}
