import type { ClassInfo } from "../../types/type";
import { infer } from "../expressions/infer";
import type { ClassFactory } from "./library";

const CALLEES = ["typing.Sentinel", "sentinel"];

/** Each sentinel is the one instance of a class of its own, which is what its name means in an annotation. */
export const SENTINEL_FACTORY: ClassFactory = {
  callees: CALLEES,
  accepts: (call) => call.args[0]?.value.kind === "String",
  bases: (checker, { factory }) => [
    checker.standard.instance(factory === "sentinel" ? factory : "typing_extensions.Sentinel"),
  ],
  check(body, call) {
    for (const { value } of call.args) infer(body, value);
  },
  makesInstance: true,
};

export function isSingletonClass({ known, factory }: ClassInfo): boolean {
  return known === "types.EllipsisType" || CALLEES.includes(factory ?? "");
}
