import type { Culprit } from "../../diagnostics/finding";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { LITERAL_STRING, NEVER, nominalInstance, tupleOf, UNKNOWN } from "../../types/create";
import { concatTuples } from "../../types/tuples";
import { Has, isDynamic, isEnumLiteral, isInstanceOf, type Type } from "../../types/type";
import { armsOf, isGuess, mapArms, shownArms, suitsAsGuess, unionOf } from "../../types/union";
import { needsContext } from "../calls/attempts";
import { callMethod, type CallResult } from "../calls/call";
import { derivesFrom, shapeOf } from "../declarations/classes";
import { partialOf } from "../declarations/typed-dicts";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { cached, type CacheSlot, defineSlot } from "../engine/type-cache";
import { unseenComparison, worksWithTables } from "../leniency";
import { specialMethod } from "../members/members";
import { isAssignable } from "../relations/assignable";
import { joinTypes } from "../relations/join";
import { culpritOf } from "../relations/mismatch";
import { upperBoundOf } from "../relations/runtime-class";
import { runRules } from "../rules/registry";
import { checkDeprecatedFunction } from "./deprecation";
import { infer } from "./infer";
import { itemOfIterable } from "./iteration";
import { literalArithmetic } from "./literal-arithmetic";
import { denotedBy, unionValue } from "./type-values";

const ARITHMETIC: Record<ast.BinaryOperator, string> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "@": "matmul",
  "<<": "lshift",
  ">>": "rshift",
  "&": "and",
  "|": "or",
  "^": "xor",
};

interface Operator {
  readonly text: string;
  /** Tried in turn on the left operand. */
  readonly forward: readonly string[];
  readonly reflected: string;
  /** Kept on the newer of the two operands. */
  readonly results: readonly [CacheSlot<Type, CallResult | undefined>, CacheSlot<Type, CallResult | undefined>];
}

function defineOperator(text: string, forward: string[], reflected: string): [string, Operator] {
  const operator: Operator = {
    text,
    forward: forward.map((name) => `__${name}__`),
    reflected: `__${reflected}__`,
    results: [
      defineSlot((checker, left, right: Type) => dispatch(checker, operator, left, right)),
      defineSlot((checker, right, left: Type) => dispatch(checker, operator, left, right)),
    ],
  };
  return [text, operator];
}

const OPERATORS = new Map([
  ...Object.entries(ARITHMETIC).flatMap(([text, name]) => [
    defineOperator(text, [name], `r${name}`),
    defineOperator(`${text}=`, [`i${name}`, name], `r${name}`),
  ]),
  ...[
    ["<", "lt", "gt"],
    [">", "gt", "lt"],
    ["<=", "le", "ge"],
    [">=", "ge", "le"],
    ["==", "eq", "eq"],
    ["!=", "ne", "ne"],
  ].map(([text = "", name = "", reflected = ""]) => defineOperator(text, [name], reflected)),
]);

function dispatch(checker: Checker, { forward, reflected }: Operator, left: Type, right: Type): CallResult | undefined {
  // Python asks the right operand first when its class derives from the left's and has its own reflected method.
  const isRightFirst =
    forward.length === 1 &&
    left.kind === "instance" &&
    right.kind === "instance" &&
    left.cls !== right.cls &&
    derivesFrom(checker, right.cls, left.cls) &&
    specialMethod(checker, right, reflected)?.declaration?.owner === right.cls;
  // A sequence is repeated only once the other operand has declined to multiply.
  const mayRepeat =
    reflected === "__rmul__" &&
    (left.kind === "tuple" || isInstanceOf(left, "list")) &&
    right.kind === "instance" &&
    !right.cls.known;
  let result = isRightFirst || mayRepeat ? callMethod(checker, right, reflected, [left]) : undefined;
  for (const name of forward) result ??= callMethod(checker, left, name, [right]);
  return result ?? callMethod(checker, right, reflected, [left]);
}

/** The exact value of a literal on the left never matters, and leaving it out lets one cached answer serve. */
function generalized(type: Type): Type {
  if (type.kind === "tuple") return tupleOf(type.elements.map(generalized), type.variadic);
  if (type.kind !== "literal" || isEnumLiteral(type)) return type;
  return type.cls.known === "str" ? LITERAL_STRING : nominalInstance(type.cls);
}

/** The operators that some well-known class lets have `None` on their right. */
const TAKE_NONE = new Set(["==", "!=", "|", "|=", "%", "%=", "<<", ">>", "&", "&="]);

/** For operands that are not unions. */
function operate(checker: Checker, operator: Operator, given: Type, argument: Type): CallResult | undefined {
  const left = generalized(given);
  const right = operator.text.startsWith("**") ? argument : generalized(argument);
  if (isDynamic(left))
    return right.kind === "none" && !TAKE_NONE.has(operator.text) ? undefined : { type: left, signature: undefined };
  if (isDynamic(right)) return withDynamicRight(checker, operator, left, right);
  const result =
    left.youth >= right.youth
      ? cached(checker, operator.results[0], left, right)
      : cached(checker, operator.results[1], right, left);
  if (result || (left.kind !== "variable" && right.kind !== "variable")) return result;
  // A constrained variable is the same choice on both sides.
  const choices =
    left === right
      ? armsOf(upperBoundOf(checker, left)).map((arm) => dispatch(checker, operator, arm, arm))
      : [undefined];
  return choices.every((choice) => choice !== undefined) ? { type: left, signature: undefined } : undefined;
}

/** The unseen operand may have a reflected method that gives anything, though not for text, or for a container's own operators. */
function withDynamicRight(checker: Checker, operator: Operator, left: Type, right: Type): CallResult | undefined {
  if (left.kind === "none" && !["==", "!=", "|"].includes(operator.text)) return undefined;
  const isText = left.kind === "literalString" || isInstanceOf(left, "str") || isInstanceOf(left, "bytes");
  const isInPlace =
    operator.forward.length > 1 && specialMethod(checker, left, operator.forward[0] ?? "") !== undefined;
  const result = isText || isInPlace ? dispatch(checker, operator, left, right) : undefined;
  return result
    ? { type: checker.standard.widen(result.type), signature: undefined }
    : { type: right, signature: undefined };
}

interface Operand {
  readonly node: ast.Expression;
  readonly type: Type;
}

/** Applies the operator to each pair of arms, reporting the pairs that refuse it. */
export function operationType(body: Body, text: string, left: Operand, right: Operand, site: ast.Node): Type {
  const { checker } = body;
  const operator = OPERATORS.get(text);
  if (!operator) return UNKNOWN;
  const results: Type[] = [];
  const refused: [Type, Type][] = [];
  for (const leftArm of armsOf(left.type)) {
    for (const rightArm of armsOf(right.type)) {
      const result = operate(checker, operator, leftArm, rightArm);
      if (result) results.push(result.type);
      else refused.push([leftArm, rightArm]);
      if (result?.signature) checkDeprecatedFunction(body, site, result.signature.definition);
    }
  }
  if (refused.length === 0 || suitsSomeArm(left, right, refused)) return joinTypes(checker, results);
  reportRefused(body, text, left, right, refused, site);
  return results.length > 0 ? joinTypes(checker, results) : UNKNOWN;
}

function suitsSomeArm(left: Operand, right: Operand, refused: readonly (readonly [Type, Type])[]): boolean {
  const works = (one: Type, other: Type): boolean => !refused.some((pair) => pair[0] === one && pair[1] === other);
  const suits = (type: Type, test: (arm: Type) => boolean): boolean =>
    isGuess(type) ? suitsAsGuess(type, test) : armsOf(type).every(test);
  return suits(left.type, (one) => suits(right.type, (other) => works(one, other)));
}

function reportRefused(
  body: Body,
  operator: string,
  left: Operand,
  right: Operand,
  refused: readonly (readonly [Type, Type])[],
  site: ast.Node,
): void {
  const culpritOn = (side: 0 | 1, { node, type }: Operand, other: Operand): Culprit | undefined => {
    const useless = armsOf(type).filter(
      (arm) => refused.filter((pair) => pair[side] === arm).length === armsOf(other.type).length,
    );
    return useless.length > 0 && useless.length < armsOf(type).length
      ? culpritOf(node, type, unionOf(useless))
      : undefined;
  };
  const culprits = [culpritOn(0, left, right), culpritOn(1, right, left)].filter((culprit) => culprit !== undefined);
  const [first = [left.type, right.type]] = refused;
  report(body, "unsupportedOperands", site, {
    operator,
    left: first[0],
    right: first[1],
    culprit: culprits[0],
    otherCulprit: culprits[1],
    node: site,
  });
}

/** What the right operand is likely meant to be, when it is a display. */
export function operandHint({ checker }: Body, left: Type, right: ast.Expression, operator: string): Type | undefined {
  // What is merged into a TypedDict need not have all of its keys.
  if (right.kind === "Dict" && left.kind === "instance" && shapeOf(checker, left.cls).isTypedDict)
    return partialOf(checker, left);
  return needsContext(right) &&
    right.kind !== "Call" &&
    operator !== "%" &&
    operator !== "*" &&
    left.kind === "instance"
    ? left
    : undefined;
}

export function inferBinary(body: Body, node: ast.Binary, expected: Type | undefined): Type {
  const { operator } = node;
  const isBuilding = operator === "+" || operator === "*" || operator === "|";
  const hint =
    isBuilding && expected && armsOf(expected).some((arm) => arm.kind === "instance" && arm.args.length > 0)
      ? expected
      : undefined;
  const left = infer(body, node.left, node.left.kind === "Call" ? undefined : hint);
  const right = infer(
    body,
    node.right,
    operandHint(body, left, node.right, operator) ?? (node.right.kind === "List" ? hint : undefined),
  );
  runRules(body, "binary", node, left, right);
  if (operator === "+" && left.kind === "tuple" && right.kind === "tuple") return concatTuples([left, right]);
  const union =
    operator === "|" ? typeUnion(body.checker, left, right) : literalArithmetic(body.checker, operator, left, right);
  const type =
    union ?? operationType(body, operator, { node: node.left, type: left }, { node: node.right, type: right }, node);
  // The sum of two lists is a new list, which can be of any element type that holds its items.
  const wider =
    hint && operator === "+" && isInstanceOf(type, "list")
      ? armsOf(hint).find((arm) => isWiderList(body.checker, type, arm))
      : undefined;
  return wider ?? type;
}

function isWiderList(checker: Checker, made: Type, wanted: Type): boolean {
  if (made.kind !== "instance" || wanted.kind !== "instance" || wanted.cls !== made.cls || wanted.flags & Has.Unsolved)
    return false;
  return isAssignable(checker, made.args[0] ?? UNKNOWN, wanted.args[0] ?? UNKNOWN);
}

function typeUnion(checker: Checker, left: Type, right: Type): Type | undefined {
  const isType = (type: Type): boolean => type.kind === "class" || type.kind === "typeForm";
  if (!isType(left) && !isType(right)) return undefined;
  const custom =
    left.kind === "class" || left.kind === "instance" ? specialMethod(checker, left, "__or__")?.declaration : undefined;
  return custom && !custom.owner.known
    ? undefined
    : unionValue(checker, unionOf([denotedBy(left) ?? UNKNOWN, denotedBy(right) ?? UNKNOWN]));
}

export function inferComparison(body: Body, node: ast.Comparison): Type {
  const { checker } = body;
  const results: Type[] = [];
  let left: Operand = { node: node.left, type: infer(body, node.left) };
  for (const { operator, right: rightNode } of node.links) {
    const right = { node: rightNode, type: infer(body, rightNode) };
    if (body.trace && operator !== "in" && operator !== "not in") body.trace.expected.set(rightNode, left.type);
    if (operator === "in" || operator === "not in") checkMembership(body, operator, left, right, node);
    const isOrdering = operator === "<" || operator === ">" || operator === "<=" || operator === ">=";
    if (!isOrdering) runRules(body, "comparison", left.type, rightNode);
    const result = isOrdering
      ? operationType(body, operator, left, right, node)
      : operator === "==" || operator === "!="
        ? equalityType(body, operator, left.type, right.type)
        : undefined;
    // The stubs' protocols for ordering allow for arrays, which no class that derives from them is.
    results.push(
      result && result.kind !== "never" && !isInstanceOf(result, "_typeshed.SupportsBool")
        ? result
        : checker.standard.bool,
    );
    left = right;
  }
  return unionOf(results);
}

/** Arrays and query builders give something other than a `bool`. */
function hasRichEquality(checker: Checker, type: Type): boolean {
  return (
    type.kind === "instance" &&
    !type.cls.known &&
    specialMethod(checker, type, "__eq__")?.declaration?.owner.known === ""
  );
}

/** A query, so that a new import does not reach every body that compares something with text. */
const WORKS_WITH_TABLES = defineQuery(
  (_, module: Scope) => worksWithTables(module),
  () => false,
);

/** A value that we cannot see may be an array, unless what it is compared with says otherwise. */
function unseenEqualityType({ checker, home }: Body, left: Type, right: Type): Type | undefined {
  const isUnseen = (type: Type): boolean =>
    type.kind === "unknown" || armsOf(type).includes(UNKNOWN) || (isDynamic(type) && worksWithTables(home));
  const other = isUnseen(left) ? right : isUnseen(right) ? left : undefined;
  const isPlain =
    other?.kind === "none" ||
    (other?.kind === "literal" &&
      typeof other.value === "string" &&
      !checker.ask(WORKS_WITH_TABLES, home.module, home.module));
  return other && !isPlain ? unseenComparison(checker) : undefined;
}

function equalityType(body: Body, operator: "==" | "!=", left: Type, right: Type): Type | undefined {
  const { checker } = body;
  if (left.kind === "union" && left.arms.some((arm) => hasRichEquality(checker, arm)))
    return mapArms(left, (arm) =>
      isDynamic(arm) ? arm : (equalityType(body, operator, arm, right) ?? checker.standard.bool),
    );
  // A standard class leaves the comparison to an operand that it does not know.
  const isReflected = shownArms(left).every((arm) => !isDynamic(arm) && !hasRichEquality(checker, arm));
  const [asked, other] = isReflected ? [right, left] : [left, right];
  if (!hasRichEquality(checker, asked)) return unseenEqualityType(body, left, right);
  const result = callMethod(checker, asked, operator === "==" ? "__eq__" : "__ne__", [other]);
  if (typeof result?.signature?.returns !== "function") return result?.type;
  // An unannotated method mostly gives `NotImplemented`, or whatever `and` and `or` leave, to stand for a `bool`.
  return result.type.kind === "instance" && !result.type.cls.known ? result.type : undefined;
}

function checkMembership(body: Body, operator: string, item: Operand, container: Operand, site: ast.Node): void {
  if (!body.findings) return;
  const { checker } = body;
  const refused: [Type, Type][] = [];
  for (const arm of armsOf(container.type)) {
    const method = specialMethod(checker, arm, "__contains__")?.type;
    if (
      method &&
      (isDynamic(method) || (method.kind === "function" && isInstanceOf(method.parameters[0]?.type ?? NEVER, "object")))
    )
      continue;
    for (const itemArm of armsOf(item.type)) {
      if (method ? !callMethod(checker, arm, "__contains__", [itemArm]) : !itemOfIterable(checker, arm))
        refused.push([itemArm, arm]);
    }
  }
  if (refused.length > 0 && !suitsSomeArm(item, container, refused))
    reportRefused(body, operator, item, container, refused, site);
}

const UNARY = { "-": "__neg__", "+": "__pos__", "~": "__invert__" } as const;

export function inferUnary(body: Body, node: ast.Unary): Type {
  const { checker } = body;
  const { operator } = node;
  const operand = infer(body, node.operand);
  if (operator === "not") return checker.standard.bool;
  if (operand.kind === "literal" && operand.cls.known === "int" && operator !== "~") {
    const { value } = operand;
    return operator === "-" && value !== 0 && (typeof value === "number" || typeof value === "bigint")
      ? checker.standard.literal(-value)
      : operand;
  }
  const faulty: Type[] = [];
  const type = mapArms(operand, (arm) => {
    const result = callMethod(checker, arm, UNARY[operator], [])?.type;
    if (!result) faulty.push(arm);
    return result ?? NEVER;
  });
  if (faulty.length === 0) return type;
  report(body, "unsupportedOperand", node, { operator, culprit: culpritOf(node.operand, operand, unionOf(faulty)) });
  return type.kind === "never" ? UNKNOWN : type;
}
