import type * as ast from "../syntax/tree";
import type { Target } from "./scope";

/** No test of the platform is decided, so the code and the declarations for each of them count. */
export const ALL_PLATFORMS = "all";

/** The truth of a condition that the target alone decides, such as `sys.version_info >= (3, 10)`. */
export function staticValue(test: ast.Expression, target: Target): boolean | undefined {
  switch (test.kind) {
    case "Name":
      return test.text === "TYPE_CHECKING" || target.imported?.get(test.text) === "typing.TYPE_CHECKING"
        ? true
        : constantValue(test.text, target);
    case "Attribute":
      return test.name.text === "TYPE_CHECKING" && isImported(test.value, target)
        ? true
        : constantValue(test.name.text, target);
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

/** `PY2`, `is_py3` and `py3k` are the usual names for a test of the major version, in whichever module it is made. */
function constantValue(name: string, { constants }: Target): boolean | undefined {
  const major = /^_?(?:is_)?py([23])k?$/i.exec(name)?.[1];
  return constants?.get(name) ?? (major === undefined || name === `py${major}` ? undefined : major === "3");
}

/** Conditions are decided before any name is bound, so what they may name is read from the module's syntax. */
export function importedNames(block: ast.Block, names = new Map<string, string>()): Map<string, string> {
  const dotted = ({ parts }: ast.ModuleName): string => parts.map(({ text }) => text).join(".");
  for (const statement of block) {
    if (statement.kind === "Try") importedNames(statement.body, names);
    else if (statement.kind === "If") for (const { body } of statement.branches) importedNames(body, names);
    else if (statement.kind === "Import") {
      for (const { module, alias } of statement.modules) names.set(alias?.text ?? dotted(module), dotted(module));
    } else if (statement.kind === "ImportFrom") {
      const from = ".".repeat(statement.module.level) + dotted(statement.module);
      for (const { name, alias } of statement.names) names.set((alias ?? name).text, `${from}.${name.text}`);
    }
  }
  return names;
}

/** Any module may pass `TYPE_CHECKING` on. `typing` itself may have been imported inside a function. */
function isImported(node: ast.Expression, { imported }: Target): boolean {
  return node.kind === "Name" && (node.text === "typing" || imported?.has(node.text) === true);
}

/** Whether the expression is `module.name`, under whatever names the two were imported. */
function refersTo(node: ast.Expression, module: string, name: string, { imported }: Target): boolean {
  if (node.kind === "Name") return imported?.get(node.text) === `${module}.${name}`;
  if (node.kind !== "Attribute" || node.name.text !== name || node.value.kind !== "Name") return false;
  return node.value.text === module || imported?.get(node.value.text) === module;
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

  if (left.kind === "String" && right.kind !== "Attribute" && right.kind !== "Call") return undefined;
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
    const actual = versionItem(versionItemIndex(version, target), target);
    return actual === undefined ? undefined : actual - Number(literal.value);
  }
  if (literal.kind !== "Tuple") return undefined;
  const length = versionPrefixLength(version, target);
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

function versionItemIndex(node: ast.Expression, target: Target): number | undefined {
  if ((node.kind !== "Subscript" && node.kind !== "Attribute") || !isVersionInfo(node.value, target)) return undefined;
  return node.kind === "Subscript" ? integerOf(node.index) : ["major", "minor"].indexOf(node.name.text);
}

function versionPrefixLength(node: ast.Expression, target: Target): number | undefined {
  if (isVersionInfo(node, target)) return VERSION_INFO_LENGTH;
  if (node.kind !== "Subscript" || node.index.kind !== "Slice" || !isVersionInfo(node.value, target)) return undefined;
  const { lower, upper, step } = node.index;
  if (step !== undefined || (lower !== undefined && integerOf(lower) !== 0)) return undefined;
  return upper === undefined ? VERSION_INFO_LENGTH : integerOf(upper);
}

function isVersionInfo(node: ast.Expression, target: Target): boolean {
  return refersTo(node, "sys", "version_info", target);
}

function integerOf(node: ast.Expression): number | undefined {
  return node.kind === "Number" && node.form === "int" ? Number(node.value) : undefined;
}

const SYSTEM_NAMES: Readonly<Record<string, string>> = { linux: "Linux", darwin: "Darwin", win32: "Windows" };

/** The value of a string literal, `sys.platform`, `os.name` or `platform.system()`. A bare `platform` may be a local. */
function textOf(node: ast.Expression, target: Target): string | undefined {
  const { platform } = target;
  if (node.kind === "String") return node.isBytes ? undefined : node.value;
  if (platform === ALL_PLATFORMS) return undefined;
  if (node.kind === "Call" && node.args.length === 0) {
    const { callee } = node;
    if (refersTo(callee, "platform", "system", target)) return SYSTEM_NAMES[platform];
    const isLower = callee.kind === "Attribute" && callee.name.text === "lower" && callee.value.kind !== "String";
    return isLower ? textOf(callee.value, target)?.toLowerCase() : undefined;
  }
  if (node.kind !== "Attribute") return undefined;
  if (refersTo(node, "sys", "platform", target)) return platform;
  return refersTo(node, "os", "name", target) ? (platform === "win32" ? "nt" : "posix") : undefined;
}

function stringsIn(node: ast.Expression): string[] | undefined {
  if (node.kind !== "Tuple" && node.kind !== "List" && node.kind !== "Set") return undefined;
  const strings = node.elements.flatMap((element) => (element.kind === "String" ? [element.value] : []));
  return strings.length === node.elements.length ? strings : undefined;
}

function startsWithValue({ callee, args }: ast.Call, target: Target): boolean | undefined {
  if (callee.kind !== "Attribute" || callee.value.kind === "String" || callee.name.text !== "startswith") {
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
