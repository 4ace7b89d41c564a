/** Reads how a module builds its `__all__`. */

import type * as ast from "../syntax/tree";
import type { ExportStep, ModuleScope } from "./scope";

const ALL = "__all__";
const COPYING_FUNCTIONS = new Set(["list", "tuple", "sorted"]);

/** Adds what a statement in the module's own scope does to `__all__`, if anything. */
export function updateExportList(module: ModuleScope, statement: ast.Statement): void {
  switch (statement.kind) {
    case "Assign":
      if (statement.targets.some(isAll)) replace(module, statement, stepsOf(module, statement.value));
      break;
    case "AnnotatedAssign":
      if (isAll(statement.target) && statement.value !== undefined) {
        replace(module, statement, stepsOf(module, statement.value));
      }
      break;
    case "AugmentedAssign":
      if (isAll(statement.target)) {
        append(module, statement.operator === "+" ? stepsOf(module, statement.value) : [{ kind: "dynamic" }]);
      }
      break;
    case "ExpressionStatement":
      if (statement.value.kind === "Call") applyMethod(module, statement.value);
      break;
    case "ImportFrom":
      for (const { name, alias } of statement.names) {
        if ((alias ?? name).text !== ALL) continue;
        replace(module, statement, [name.text === ALL ? { kind: "addImported", statement } : { kind: "dynamic" }]);
      }
      break;
    default:
  }
}

function isAll(node: ast.Expression): boolean {
  return node.kind === "Name" && node.text === ALL;
}

/** An assignment under a condition may not run, so the names from before it are kept. */
function replace(module: ModuleScope, statement: ast.Statement, steps: ExportStep[]): void {
  const kept = module.exportList === undefined || module.node.body.includes(statement) ? [] : module.exportList;
  module.exportList = [...new Set([...kept, ...steps])];
}

function append(module: ModuleScope, steps: readonly ExportStep[]): void {
  module.exportList ??= [];
  for (const step of steps) module.exportList.push(step);
}

function applyMethod(module: ModuleScope, { callee, args }: ast.Call): void {
  if (callee.kind !== "Attribute" || !isAll(callee.value)) return;
  const method = callee.name.text;
  const argument = args.at(-1)?.value;
  if (argument === undefined) return;
  if (method === "extend") append(module, stepsOf(module, argument));
  else if (method === "append" || method === "insert") append(module, [stepOfName("add", argument)]);
  else if (method === "remove") append(module, [stepOfName("remove", argument)]);
}

function stepOfName(kind: "add" | "remove", node: ast.Expression): ExportStep {
  return node.kind === "String" ? { kind, name: node.value, node } : { kind: "dynamic" };
}

/** The steps that add every name in a sequence. */
function stepsOf(module: ModuleScope, node: ast.Expression): ExportStep[] {
  switch (node.kind) {
    case "List":
    case "Tuple":
      return node.elements.flatMap((element) =>
        element.kind === "Starred" ? stepsOf(module, element.value) : stepOfName("add", element),
      );
    case "Binary":
      if (node.operator === "+") return stepsOf(module, node.left).concat(stepsOf(module, node.right));
      break;
    case "Attribute":
      if (node.name.text === ALL) return [{ kind: "addModule", module: node.value }];
      break;
    case "Name": {
      if (node.text === ALL && module.exportList !== undefined) return [...new Set(module.exportList)];
      const binding = module.symbols.get(node.text)?.bindings.at(-1);
      if (binding?.kind === "importFrom" && binding.node.name.text === ALL) {
        return [{ kind: "addImported", statement: binding.statement }];
      }
      break;
    }
    case "Call": {
      const copied = copiedBy(node);
      if (copied !== undefined) return stepsOf(module, copied);
      break;
    }
    default:
  }
  return [{ kind: "dynamic" }];
}

function copiedBy({ callee, args }: ast.Call): ast.Expression | undefined {
  if (callee.kind === "Attribute") return callee.name.text === "copy" && args.length === 0 ? callee.value : undefined;
  return callee.kind === "Name" && COPYING_FUNCTIONS.has(callee.text) ? args[0]?.value : undefined;
}
