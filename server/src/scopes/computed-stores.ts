/** The statements that store attributes without naming them after a dot. */
import type * as ast from "../syntax/tree";

export interface ComputedStore {
  readonly statement: ast.Statement;
  readonly receiver: ast.Name;
  /** Of `setattr(receiver, name, …)` and `receiver.__dict__[name] = …`. */
  readonly name?: ast.Expression;
  /** Of `receiver.__dict__.update(mapping)` and `receiver.__dict__ = mapping`. */
  readonly mapping?: ast.Expression | undefined;
  /** Of `receiver.__dict__.update(keyword=…)`. */
  readonly keywords?: readonly string[];
}

export function computedStoreOf(statement: ast.Statement): ComputedStore | undefined {
  if (statement.kind === "Assign") {
    const [target] = statement.targets;
    const receiver = target && ownerOfDict(target.kind === "Subscript" ? target.value : target);
    if (!receiver) return undefined;
    return target.kind === "Subscript"
      ? { statement, receiver, name: target.index }
      : { statement, receiver, mapping: statement.value };
  }
  if (statement.kind !== "ExpressionStatement" || statement.value.kind !== "Call") return undefined;
  const { callee, args } = statement.value;
  const [first, second] = args.map(({ value }) => value);
  const isSet =
    callee.kind === "Attribute" ? callee.name.text === "__setattr__" && args.length === 3 : isNamed(callee, "setattr");
  if (isSet) return first?.kind === "Name" && second ? { statement, receiver: first, name: second } : undefined;
  const receiver = callee.kind === "Attribute" && callee.name.text === "update" ? ownerOfDict(callee.value) : undefined;
  const keywords = args.flatMap(({ name }) => name?.text ?? []);
  return receiver && { statement, receiver, mapping: args.find(({ name }) => !name)?.value, keywords };
}

/** The `x` of `x.__dict__` or `vars(x)`. In `globals()`, the function's name stands for the module. */
function ownerOfDict(node: ast.Expression): ast.Name | undefined {
  if (node.kind === "Call" && node.callee.kind === "Name" && node.callee.text === "globals") return node.callee;
  const isDict = node.kind === "Attribute" && node.name.text === "__dict__";
  const owner = isDict
    ? node.value
    : node.kind === "Call" && isNamed(node.callee, "vars")
      ? node.args[0]?.value
      : undefined;
  return owner?.kind === "Name" ? owner : undefined;
}

function isNamed(node: ast.Expression, name: string): boolean {
  return node.kind === "Name" && node.text === name;
}
