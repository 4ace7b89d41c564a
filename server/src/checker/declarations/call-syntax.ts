/** Reads the arguments of calls and class statements that declare something, where only their spelling counts. */
import type * as ast from "../../syntax/tree";

export function keywordArgument(args: readonly ast.Argument[], name: string): ast.Expression | undefined {
  return args.find((argument) => argument.name?.text === name)?.value;
}

export function positionalArguments(args: readonly ast.Argument[]): ast.Expression[] {
  return args.filter((argument) => !argument.name && argument.star === "").map((argument) => argument.value);
}

export function booleanValue(node: ast.Expression | undefined): boolean | undefined {
  if (node?.kind !== "Constant") return undefined;
  return node.value === "True" ? true : node.value === "False" ? false : undefined;
}

export function isNoneConstant(node: ast.Expression | undefined): boolean {
  return node?.kind === "Constant" && node.value === "None";
}

export function isEllipsis(node: ast.Expression | undefined): boolean {
  return node?.kind === "Constant" && node.value === "...";
}

/** What stands between the brackets of a subscript. */
export function subscriptArguments({ index }: ast.Subscript): readonly ast.Expression[] {
  return index.kind === "Tuple" ? index.elements : [index];
}
