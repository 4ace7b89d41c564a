import { type FunctionDefinition, signaturesOf, type Type } from "../../types/type";

/** The `def` behind a callee, if it stands in a module whose name starts with `prefix`. */
export function definitionUnder(callee: Type, prefix: string): FunctionDefinition | undefined {
  const isFunction = callee.kind === "function" || callee.kind === "overloaded";
  const definition = isFunction ? signaturesOf(callee)[0]?.definition : undefined;
  return definition?.fullName.startsWith(prefix) ? definition : undefined;
}
