import { SENTINEL_CALLEES } from "../declarations/special-forms";
import { infer } from "../expressions/infer";
import type { ClassFactory } from "./library";

/** Each sentinel is the one instance of a class of its own, which is what its name means in an annotation. */
export const SENTINEL_FACTORY: ClassFactory = {
  callees: SENTINEL_CALLEES,
  accepts: (call) => call.args[0]?.value.kind === "String",
  bases: (checker, { factory }) => [
    checker.standard.instance(factory === "sentinel" ? factory : "typing_extensions.Sentinel"),
  ],
  check(body, call) {
    for (const { value } of call.args) infer(body, value);
  },
  makesInstance: true,
};
