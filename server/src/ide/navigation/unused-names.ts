/** The variables and parameters of a function that nothing reads. */
import type { Binding, ParameterBinding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { shapeOf, subclassesOf } from "../semantics/classes";
import { hasReceiver, isTrivialBody, signatureOfScope } from "../semantics/functions";
import { findMember } from "../semantics/members";
import { parametrizedNamesOf } from "../semantics/referents/fixtures";
import { nameNodeOf } from "../semantics/referents/referents";
import { bodyScopesOf } from "../semantics/sites";
import type { View } from "../semantics/view";

export interface UnusedName {
  readonly span: ast.Span;
  readonly name: string;
}

/** These reach every local without naming it. */
const READERS_OF_ALL = ["locals", "vars", "eval", "exec"];

/** They are asked for after every edit, and most bodies are then as they were. */
const namesByBody = new WeakMap<ast.Block, ReadonlySet<string>>();

export function unusedNamesOf(view: View): UnusedName[] {
  if (view.file.isStub) return [];
  return bodyScopesOf(view.file).flatMap((scope) =>
    scope.node.kind === "FunctionDef" ? unusedIn(view, scope, scope.node) : [],
  );
}

function unusedIn(view: View, scope: Scope, node: ast.FunctionDef): UnusedName[] {
  const bindings = [...scope.symbols.values()].flatMap((symbol) => (symbol.scope === scope ? symbol.bindings : []));
  const read = namesByBody.get(node.body) ?? namesReadIn(node, new Set(bindings.map((binding) => binding.node)));
  namesByBody.set(node.body, read);
  if (READERS_OF_ALL.some((name) => read.has(name))) return [];
  return bindings
    .filter(({ symbol: { name } }) => name !== "" && !read.has(name) && !name.startsWith("_"))
    .filter((binding) => isRemovable(view, binding))
    .map((binding) => ({ span: nameNodeOf(binding), name: binding.symbol.name }));
}

/** By spelling alone, so a nested scope's own variable of the same name counts as a use. */
function namesReadIn({ body }: ast.FunctionDef, targets: ReadonlySet<ast.Node>): Set<string> {
  const read = new Set<string>();
  const visit = (node: ast.Node): void => {
    if (node.kind === "Name" && !targets.has(node)) read.add(node.text);
    if (node.kind === "AugmentedAssign" && node.target.kind === "Name") read.add(node.target.text);
    for (const target of node.kind === "Delete" ? node.targets : []) if (target.kind === "Name") read.add(target.text);
  };
  for (const statement of body) forEachNode(statement, visit);
  return read;
}

/** A decorator may register what it decorates. Imports have a search of their own. */
function isRemovable(view: View, binding: Binding): boolean {
  if (binding.kind === "function" || binding.kind === "class") return binding.node.decorators.length === 0;
  return binding.kind === "parameter" ? !isRequiredByOthers(view, binding) : binding.kind === "variable";
}

/** Whether something other than the function's own body decides which parameters it has. */
function isRequiredByOthers({ checker }: View, parameter: ParameterBinding): boolean {
  const definition = signatureOfScope(checker, parameter.scope)?.definition;
  if (!definition) return true;
  const { owner, name, binding, isAbstract, wrappers } = definition;
  const { parameters, body } = binding.node;
  if (hasReceiver(definition) && parameters[0] === parameter.node) return true;
  const isPlaceholder = isAbstract || isTrivialBody(body) || isOnlyRaising(body);
  if (isPlaceholder || wrappers.length > 0 || parametrizedNamesOf(checker, binding)) return true;
  if (!owner || name === "__init__") return false;
  const isInherited = shapeOf(checker, owner).hasUnknownBase || findMember(checker, owner, name, { after: owner });
  if (isInherited || /^__.+__$/.test(name)) return true;
  return subclassesOf(checker, owner).some((subclass) => subclass.bodyScope?.symbols.has(name));
}

function isOnlyRaising(body: ast.Block): boolean {
  return body.at(-1)?.kind === "Raise" && isTrivialBody(body.slice(0, -1));
}
