/** Members, subscripts, operators, and the protocols that statements rely on. */
import type * as ast from "../../syntax/tree";
import { printType } from "../../types/print";
import { type ClassInfo, stringValueOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import type { Culprit, Mismatch } from "../finding";
import { code, countOf, error, listOf, mismatchSentence, warning } from "../wording";

/** "`X` cannot …" when the whole value is at fault, and "This may be `X`, which cannot …" when some arms are. */
export function culpritWords({ type, faulty }: Culprit, predicate: string): string {
  return armsOf(faulty).length === armsOf(type).length
    ? `${code(type)} ${predicate}`
    : `This may be ${code(faulty)}, which ${predicate}`;
}

const USES = {
  iterate: "cannot be iterated over",
  iterateAsync: "cannot be used with `async for`",
  await: "cannot be awaited",
  enter: "cannot be used with `with`",
  enterAsync: "cannot be used with `async with`",
  unpackMapping: "cannot be unpacked with `**`",
};

const ITEM_USES = {
  read: "cannot be subscripted",
  write: "does not allow its items to be assigned",
  delete: "does not allow its items to be deleted",
};

interface Unusable {
  use: keyof typeof USES;
  culprit: Culprit;
}

function receiverWords(receiver: Type): string {
  if (receiver.kind === "module") return `The module ${code(receiver.module.name)}`;
  if (receiver.kind === "variable" && receiver.declaration.variety === "self")
    return code(receiver.declaration.limits().bound ?? receiver);
  return code(receiver);
}

interface Operands {
  operator: string;
  left: Type;
  right: Type;
  culprit: Culprit | undefined;
  /** The right operand, when both have arms at fault. */
  otherCulprit: Culprit | undefined;
  node: ast.Node;
}

function operandWords({ operator, left, right, culprit }: Operands): string {
  const sentence = `${code(operator)} does not work between ${code(left)} and ${code(right)}`;
  return culprit
    ? `${sentence}\n${culprit.node.kind === "Name" ? code(culprit.node.text) : "An operand"} may be ${code(culprit.faulty)} here`
    : sentence;
}

/** A name that a library reads at `offset` in the text of a keyword or a string. */
interface UnknownName {
  readonly node: ast.StringLiteral | ast.Identifier;
  readonly name: string;
  readonly offset: number;
  readonly owner: string;
  readonly noun: string;
  readonly choices: readonly string[];
}

function describeUnknownName({ owner, noun, name }: UnknownName): string {
  return `${code(owner)} has no ${noun} ${code(name)}`;
}

export const EXPRESSION_MESSAGES = {
  missingAttribute: error(
    "attr-defined",
    (d: { node: ast.Attribute; receiver: Type }) =>
      `${receiverWords(d.receiver)} has no attribute ${code(d.node.name.text)}`,
  ),
  missingAttributeOnArm: error("union-attr", (d: { node: ast.Attribute; receiver: Type; culprit: Culprit }) => {
    const { value, name } = d.node;
    return `${value.kind === "Name" ? code(value.text) : value.kind === "Attribute" ? code(value.name.text) : "The value"} may be ${code(d.culprit.faulty)}, which has no attribute ${code(name.text)}`;
  }),
  genericVariableOnClass: error(
    "misc",
    (d: { name: string }) =>
      `${code(d.name)} is an instance variable of a generic type, so it has no one type on the class`,
  ),
  notSubscriptable: error("index", (d: { use: keyof typeof ITEM_USES; culprit: Culprit }) =>
    culpritWords(d.culprit, ITEM_USES[d.use]),
  ),
  wrongIndex: error("index", (d: Mismatch & { receiver: Type; otherCulprit: Culprit | undefined }) =>
    mismatchSentence(d, (given, wanted) => `${code(d.receiver)} is indexed by ${wanted}, but this is ${given}`),
  ),
  indexOutOfRange: error(
    "index",
    (d: { index: number; tuple: Type; culprit: Culprit | undefined }) =>
      `${code(d.tuple)} has no item at index ${d.index}`,
  ),
  unknownKey: error(
    "typeddict-item",
    (d: { key: string; typedDict: Type; keys: readonly string[]; node: ast.Node; culprit: Culprit | undefined }) =>
      d.culprit
        ? `This may be ${code(d.typedDict)}, which has no key ${code(d.key)}`
        : `${code(d.typedDict)} has no key ${code(d.key)}`,
  ),
  keyNeverSet: error(
    "index",
    (d: { key: string; keys: readonly string[]; node: ast.Node }) => `This dict is never given the key ${code(d.key)}`,
  ),
  missingKeys: error(
    "typeddict-item",
    (d: { typedDict: Type; keys: readonly string[] }) =>
      `${code(d.typedDict)} needs the ${d.keys.length === 1 ? "key" : "keys"} ${listOf(d.keys)}`,
  ),
  keyNotLiteral: error(
    "literal-required",
    (d: { typedDict: Type }) => `A key of ${code(d.typedDict)} must be a string literal`,
  ),
  unsupportedOperands: error("operator", operandWords),
  unsupportedOperand: error("operator", (d: { operator: string; culprit: Culprit }) =>
    culpritWords(d.culprit, `does not work with ${code(d.operator)}`),
  ),
  unusableValue: error("attr-defined", (d: Unusable) => culpritWords(d.culprit, USES[d.use])),
  unusableArm: error("union-attr", (d: Unusable) => culpritWords(d.culprit, USES[d.use])),
  notAnException: error("misc", (d: { use: "raise" | "catch"; culprit: Culprit }) =>
    culpritWords(d.culprit, d.use === "raise" ? "is not an exception" : "is not an exception class"),
  ),
  unhashable: error("misc", (d: { culprit: Culprit }) => culpritWords(d.culprit, "cannot be hashed")),
  keyMayBeMissing: warning(
    "typeddict-item",
    (d: { key: string; typedDict: Type }) =>
      `The key ${code(d.key)} is not required in ${code(d.typedDict)}, so it may be missing here`,
  ),
  neverEqual: warning("comparison-overlap", (d: Mismatch) => `${code(d.target)} is never ${code(printType(d.source))}`),
  unknownNameInKeyword: error("call-arg", describeUnknownName),
  unknownNameInString: error("attr-defined", describeUnknownName),
  unknownEnumName: error(
    "index",
    (d: Mismatch & { cls: ClassInfo }) => `${code(d.cls.name)} has no member ${code(stringValueOf(d.source) ?? "")}`,
  ),
  nearKey: warning(
    "typeddict-item",
    (d: Mismatch & { typedDict: Type }) => `${code(d.typedDict)} lists no key ${code(stringValueOf(d.source) ?? "")}`,
  ),
  tooManySubpatterns: error(
    "misc",
    (d: { cls: Type; most: number }) =>
      `${code(d.cls)} takes ${d.most > 0 ? "at most " : ""}${countOf(d.most, "positional pattern")}`,
  ),
};
