import type { FunctionBinding } from "../../../scopes/scope";
import { definitionOf, hasReceiver } from "../../declarations/signatures";
import { type Body, report } from "../../engine/body";

export function checkUntypedDefinition(body: Body, binding: FunctionBinding): void {
  const { node } = binding;
  const definition = definitionOf(body.checker, binding);
  const [first] = node.parameters;
  const isPositional = first?.mode === "standard" || first?.mode === "positionalOnly";
  const receiver = isPositional && hasReceiver(definition) ? first : undefined;
  const parameters = node.parameters.filter((parameter) => !parameter.annotation && parameter !== receiver);
  // These two can only return `None`, so one annotated parameter is enough to mark them as typed.
  const isInitializer = definition.name === "__init__" || definition.name === "__init_subclass__";
  const lacksReturn = !node.returns && !(isInitializer && node.parameters.some(({ annotation }) => annotation));
  if ((parameters.length === 0 && !lacksReturn) || definition.isUnchecked || node.hasTypeComments) return;
  report(body, "untypedDefinition", node.name, { definition: node, scope: binding.scope, parameters, lacksReturn });
}
