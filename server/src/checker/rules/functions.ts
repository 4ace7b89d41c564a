/** Checks a `def` statement as a whole. Its annotations, defaults and decorators have been checked by now. */
import type { FunctionBinding } from "../../scopes/scope";
import { type Body, report } from "../body";
import { declaredReturnType, declaredSignature, definitionOf, hasReceiver } from "../declarations/signatures";

export function checkFunction(body: Body, binding: FunctionBinding): void {
  const { checker } = body;
  const signature = declaredSignature(checker, binding);
  const returns = declaredReturnType(signature);
  const subject = signature.parameters[hasReceiver(definitionOf(checker, binding)) ? 1 : 0];
  if (returns?.kind === "guard" && !subject)
    report(body, "guardWithoutSubject", binding.node.name, { form: returns.form });
}
