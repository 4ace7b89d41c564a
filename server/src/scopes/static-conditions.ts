import type * as ast from "../syntax/tree";
import type { Target } from "./scope";

/** No test of the platform is decided, so the code and the declarations for each of them count. */
export const ALL_PLATFORMS = "all";

/** The truth of a condition that the target alone decides, such as `sys.version_info >= (3, 10)`. */
export function staticValue(test: ast.Expression, target: Target): boolean | undefined {
  switch (test.kind) {
    case "Name":
      return test.text === "TYPE_CHECKING" ? true : target.constants?.get(test.text);
    case "Attribute":
      return test.name.text === "TYPE_CHECKING" && test.value.kind === "Name"
        ? true
        : target.constants?.get(test.name.text);
    case "Constant":
      return test.value === "True" ? true : test.value === "False" ? false : undefined;
    case "Number":
      return test.form === "int" ? test.value !== 0 : undefined;
    case "Unary": {
      const operand = test.operator === "not" ? staticValue(test.operand, target) : undefined;
      return operand === undefined ? undefined : !operand;
    }
    case "Logical":
      return logicalValue(test, target);
    case "Comparison":
      return comparisonValue(test, target);
    case "Call":
      return startsWithValue(test, target);
    default:
      return undefined;
  }
}

function logicalValue(test: ast.Logical, target: Target): boolean | undefined {
  const deciding = test.operator === "or";
  let result: boolean | undefined = !deciding;
  for (const operand of test.operands) {
    const value = staticValue(operand, target);
    if (value === deciding) return deciding;
    if (value === undefined) result = undefined;
  }
  return result;
}

function comparisonValue(test: ast.Comparison, target: Target): boolean | undefined {
  let result: boolean | undefined = true;
  let left = test.left;
  for (const { operator, right } of test.links) {
    const value = linkValue(left, operator, right, target);
    if (value === false) return false;
    if (value === undefined) result = undefined;
    left = right;
  }
  return result;
}

function linkValue(
  left: ast.Expression,
  operator: ast.ComparisonOperator,
  right: ast.Expression,
  target: Target,
): boolean | undefined {
  const order = compareVersion(left, right, target);
  if (order !== undefined) return orderSatisfies(order, operator);
  const reversedOrder = compareVersion(right, left, target);
  if (reversedOrder !== undefined) return orderSatisfies(-reversedOrder, operator);

  if (left.kind !== "Attribute" && right.kind !== "Attribute") return undefined;
  const leftText = textOf(left, target);
  if (leftText === undefined) return undefined;
  if (operator === "==" || operator === "!=") {
    const rightText = textOf(right, target);
    return rightText === undefined ? undefined : (leftText === rightText) === (operator === "==");
  }
  if (operator !== "in" && operator !== "not in") return undefined;
  const isIn = (textOf(right, target) ?? stringsIn(right))?.includes(leftText);
  return isIn === undefined ? undefined : isIn === (operator === "in");
}

function orderSatisfies(order: number, operator: ast.ComparisonOperator): boolean | undefined {
  switch (operator) {
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    default:
      return undefined;
  }
}

/** `sys.version_info` has five items, of which the target gives the first two. */
const VERSION_INFO_LENGTH = 5;

/** The sign of `version - literal`, where `version` is `sys.version_info` or a part of it. */
function compareVersion(version: ast.Expression, literal: ast.Expression, target: Target): number | undefined {
  if (literal.kind === "Number") {
    const actual = versionItem(versionItemIndex(version), target);
    return actual === undefined ? undefined : actual - Number(literal.value);
  }
  if (literal.kind !== "Tuple") return undefined;
  const length = versionPrefixLength(version);
  if (length === undefined) return undefined;
  for (const [index, element] of literal.elements.slice(0, length).entries()) {
    const actual = versionItem(index, target);
    const wanted = integerOf(element);
    if (actual === undefined || wanted === undefined) return undefined;
    if (actual !== wanted) return actual - wanted;
  }
  return length - literal.elements.length;
}

function versionItem(index: number | undefined, { version }: Target): number | undefined {
  return index === 0 ? Math.floor(version / 100) : index === 1 ? version % 100 : undefined;
}

function versionItemIndex(node: ast.Expression): number | undefined {
  if ((node.kind !== "Subscript" && node.kind !== "Attribute") || !isVersionInfo(node.value)) return undefined;
  return node.kind === "Subscript" ? integerOf(node.index) : ["major", "minor"].indexOf(node.name.text);
}

function versionPrefixLength(node: ast.Expression): number | undefined {
  if (isVersionInfo(node)) return VERSION_INFO_LENGTH;
  if (node.kind !== "Subscript" || node.index.kind !== "Slice" || !isVersionInfo(node.value)) return undefined;
  const { lower, upper, step } = node.index;
  if (step !== undefined || (lower !== undefined && integerOf(lower) !== 0)) return undefined;
  return upper === undefined ? VERSION_INFO_LENGTH : integerOf(upper);
}

function isVersionInfo(node: ast.Expression): boolean {
  return node.kind === "Attribute" && node.name.text === "version_info" && isModule(node.value, "sys");
}

/** Libraries often write `import sys as _sys` to keep the name private. */
function isModule(node: ast.Expression, name: string): boolean {
  return node.kind === "Name" && (node.text === name || node.text === `_${name}`);
}

function integerOf(node: ast.Expression): number | undefined {
  return node.kind === "Number" && node.form === "int" ? Number(node.value) : undefined;
}

/** The value of a string literal, `sys.platform` or `os.name`. */
function textOf(node: ast.Expression, { platform }: Target): string | undefined {
  if (node.kind === "String") return node.isBytes ? undefined : node.value;
  if (node.kind !== "Attribute" || platform === ALL_PLATFORMS) return undefined;
  if (node.name.text === "platform" && isModule(node.value, "sys")) return platform;
  if (node.name.text === "name" && isModule(node.value, "os")) return platform === "win32" ? "nt" : "posix";
  return undefined;
}

function stringsIn(node: ast.Expression): string[] | undefined {
  if (node.kind !== "Tuple" && node.kind !== "List" && node.kind !== "Set") return undefined;
  const strings = node.elements.flatMap((element) => (element.kind === "String" ? [element.value] : []));
  return strings.length === node.elements.length ? strings : undefined;
}

function startsWithValue({ callee, args }: ast.Call, target: Target): boolean | undefined {
  if (callee.kind !== "Attribute" || callee.value.kind !== "Attribute" || callee.name.text !== "startswith") {
    return undefined;
  }
  const text = textOf(callee.value, target);
  const prefix = args.length === 1 ? args[0]?.value : undefined;
  if (text === undefined || prefix === undefined) return undefined;
  return (prefix.kind === "String" ? [prefix.value] : stringsIn(prefix))?.some((each) => text.startsWith(each));
}

export function isTypeCheckingFlag(test: ast.Expression): boolean {
  const name = test.kind === "Attribute" ? test.name : test;
  return "text" in name && name.text === "TYPE_CHECKING";
}
