/** The conditions that tell the arms of a union that work from those that do not. */
import { type ClassInfo, isDynamic, isEnumLiteral, type LiteralType, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { literalValueText } from "../editing/annotation-text";
import type { TextEdit } from "../editing/edits";
import { quoteOf, stringLiteral } from "../editing/layout";
import { builtinName, className, importEdits, type Writer, writerAt } from "../editing/name-text";
import { defaultInstance, hasClassDecorator, shapeOf } from "../semantics/classes";
import { memberOf, ownMemberNames } from "../semantics/members";
import { isAssignable, runtimeInstance, tupleShapeOf, typedDictShape } from "../semantics/relations";
import type { TracedSite } from "./site";

/** One test of a value, both ways round. Neither way binds more loosely than `not`. */
export interface Clause {
  readonly holds: (subject: string) => string;
  readonly fails: (subject: string) => string;
}

export interface Check {
  /** All of them must hold, and they are tested in order. */
  readonly clauses: readonly Clause[];
  /** What is wrong when it fails, in words that follow the value's name. */
  readonly complaint: string;
  readonly error: "ValueError" | "TypeError";
  readonly namesWantedClasses?: boolean;
  readonly imports: readonly TextEdit[];
}

function comparison(yes: string, no: string, other: string, read = (subject: string): string => subject): Clause {
  return {
    holds: (subject) => `${read(subject)} ${yes} ${other}`,
    fails: (subject) => `${read(subject)} ${no} ${other}`,
  };
}

function negated({ holds, fails }: Clause): Clause {
  return { holds: fails, fails: holds };
}

function predicate(call: (subject: string) => string): Clause {
  return { holds: call, fails: (subject) => `not ${call(subject)}` };
}

const IS_NOT_NONE = comparison("is not", "is", "None");

export const NOT_NONE: Check = {
  clauses: [IS_NOT_NONE],
  complaint: "must not be None",
  error: "ValueError",
  imports: [],
};

interface Split {
  /** The key that is read from the value, if that is its use. */
  readonly usedKey: string | undefined;
  readonly writer: Writer;
  readonly good: readonly Type[];
  readonly bad: readonly Type[];
}

type Discriminator = (split: Split) => Omit<Check, "imports"> | undefined;

/** Checks that every value of `type` passes unless it is of a `faulty` arm, best first. Never a test of truth. */
export function checksFor(site: TracedSite, type: Type, faulty: Type): Check[] {
  const bad = armsOf(faulty);
  const good = armsOf(expandAliases(type)).filter((arm) => !bad.includes(arm));
  if (good.length === 0 || bad.length === 0) return [];
  if (faulty.kind === "none") return [NOT_NONE];
  const [use] = site.ancestors;
  const usedKey = use?.kind === "Subscript" && use.index.kind === "String" ? use.index.value : undefined;
  const byClass = classesOf(site, good).length <= bad.length ? [byGoodClass, byBadClass] : [byBadClass, byGoodClass];
  return [byValue, byTag, byCallability, ...byClass, byKey, byLength].flatMap((discriminate) => {
    const writer = writerAt(site.analysis, site.scope, site.node.start);
    const check = discriminate({ writer, good, bad, usedKey });
    return check && !writer.hasUnboundName ? [{ ...check, imports: importEdits(writer) }] : [];
  });
}

function classesOf({ analysis }: TracedSite, arms: readonly Type[]): (ClassInfo | undefined)[] {
  return [...new Set(arms.map((arm) => runtimeInstance(analysis.checker, arm)?.cls))];
}

const isNone = (arm: Type): boolean => arm.kind === "none";

/** For a clause that cannot be tried on `None`, or does not rule it out. */
function afterNone({ bad }: Split, clause: Clause): Clause[] {
  return bad.some(isNone) ? [IS_NOT_NONE, clause] : [clause];
}

function isOneOf(
  writer: Writer,
  values: readonly LiteralType[],
  read?: (subject: string) => string,
): Clause | undefined {
  const texts = values.map((value) => literalValueText(writer, value));
  const [[only], [text]] = [values, texts];
  if (!only || text === undefined || texts.includes(undefined)) return undefined;
  if (values.length > 1) return comparison("in", "not in", `(${texts.join(", ")})`, read);
  const isSingleton = isEnumLiteral(only) || typeof only.value === "boolean";
  return isSingleton ? comparison("is", "is not", text, read) : comparison("==", "!=", text, read);
}

function literalsOf(arms: readonly Type[]): LiteralType[] | undefined {
  const literals = arms.filter((arm) => arm.kind === "literal");
  return literals.length === arms.length ? literals : undefined;
}

/** `mode != "r"`, where the faulty arms are literals that no class would tell from the others. */
const byValue: Discriminator = (split) => {
  const values = literalsOf(split.bad.filter((arm) => !isNone(arm)));
  if (!values) return undefined;
  const isSingleton = values.length === 1 && values.every((each) => isEnumLiteral(each) || each.cls.known === "bool");
  const sharesClass = split.good.some((arm) => arm.kind === "literal" && values.some(({ cls }) => cls === arm.cls));
  // `0 == False` and `1 == 1.0`, so equality is safe only among values of one class.
  const isEqualitySafe = sharesClass && values.every(({ cls }) => cls.known === "str" || cls === values[0]?.cls);
  const clause = isSingleton || isEqualitySafe ? isOneOf(split.writer, values) : undefined;
  return (
    clause && {
      clauses: afterNone(split, negated(clause)),
      complaint: "has a value that is not allowed here",
      error: "ValueError",
    }
  );
};

/** `event["kind"] == "click"` or `shape.kind == "circle"`. */
const byTag: Discriminator = (split) => {
  const { writer, good } = split;
  const { checker, file } = writer.analysis;
  const bad = split.bad.filter((arm) => !isNone(arm));
  const [first] = good;
  if (first?.kind !== "instance") return undefined;
  const items = typedDictShape(checker, first)?.items;
  const ancestry = shapeOf(checker, first.cls).mro.filter(({ cls }) => !cls.known);
  for (const name of items?.keys() ?? ancestry.flatMap(({ cls }) => ownMemberNames(checker, cls))) {
    const tagOf = (arm: Type): readonly Type[] => {
      const item = typedDictShape(checker, arm)?.items.get(name);
      const type = items ? item?.isRequired && item.type : memberOf(checker, arm, name)?.type;
      return type ? armsOf(type) : [arm];
    };
    const [wanted, others] = [good, bad].map((arms) => literalsOf([...new Set(arms.flatMap(tagOf))]));
    if (!wanted || !others || wanted.some((tag) => others.some((other) => other.value === tag.value))) continue;
    const read = (subject: string): string =>
      items ? `${subject}[${stringLiteral(name, quoteOf(file))}]` : `${subject}.${name}`;
    const isShorter = wanted.length <= others.length;
    const clause = isOneOf(writer, isShorter ? wanted : others, read);
    if (!clause) continue;
    return {
      clauses: afterNone(split, isShorter ? clause : negated(clause)),
      complaint: `has the wrong ${name}`,
      error: "ValueError",
    };
  }
  return undefined;
};

/** The classes that `isinstance` needs to catch every value of the arm. An `int` is a good `float`. */
function testedClasses({ analysis: { checker } }: Writer, arm: Type): ClassInfo[] | undefined {
  const { standard } = checker;
  if (arm.kind === "class") return [standard.get("type")];
  if (typedDictShape(checker, arm)) return [standard.get("dict")];
  const isNominal = ["instance", "literal", "literalString", "tuple"].includes(arm.kind);
  let cls = isNominal ? runtimeInstance(checker, arm)?.cls : undefined;
  while (cls?.factory === "typing.NewType") cls = shapeOf(checker, cls).bases[0]?.cls;
  if (!cls || /^typing\.(IO|TextIO|BinaryIO)$/.test(cls.known)) return undefined;
  if (shapeOf(checker, cls).isProtocol && !hasClassDecorator(checker, cls, "typing.runtime_checkable"))
    return undefined;
  if (hasClassDecorator(checker, cls, "typing.type_check_only")) return undefined;
  const narrower = cls.known === "float" ? ["int"] : cls.known === "complex" ? ["int", "float"] : [];
  return [...narrower.map((name) => standard.get(name)), cls];
}

/** A test that catches all of `caught`, and none of `spared`. */
function instanceTest(
  writer: Writer,
  caught: readonly Type[],
  spared: readonly Type[],
): [Clause, string[]] | undefined {
  const { checker } = writer.analysis;
  const found = caught.map((arm) => testedClasses(writer, arm));
  const classes = [...new Set(found.flatMap((each) => each ?? []))];
  const isCaught = (arm: Type): boolean =>
    !isDynamic(arm) &&
    classes.some(
      (cls) =>
        isAssignable(checker, arm, defaultInstance(checker, cls)) || testedClasses(writer, arm)?.includes(cls) === true,
    );
  if (found.includes(undefined) || spared.some(isCaught) || !builtinName(writer, "isinstance")) return undefined;
  const names = classes.flatMap((cls) => className(writer, cls) ?? []);
  if (names.length < classes.length) return undefined;
  const argument = names.length > 1 ? `(${names.join(", ")})` : names.join();
  return [predicate((subject) => `isinstance(${subject}, ${argument})`), names];
}

const byGoodClass: Discriminator = ({ writer, good, bad }) => {
  const test = instanceTest(writer, good, bad);
  return (
    test && {
      clauses: [test[0]],
      complaint: `must be ${test[1].join(" or ")}`,
      error: "TypeError",
      namesWantedClasses: true,
    }
  );
};

const byBadClass: Discriminator = (split) => {
  const bad = split.bad.filter((arm) => !isNone(arm));
  const test = instanceTest(split.writer, bad, split.good);
  if (!test) return undefined;
  const names = bad.length < split.bad.length ? [...test[1], "None"] : test[1];
  return {
    clauses: afterNone(split, negated(test[0])),
    complaint: `must not be ${names.join(" or ")}`,
    error: "TypeError",
  };
};

const byCallability: Discriminator = ({ writer, good, bad }) => {
  const isCallable = (arm: Type): boolean =>
    ["function", "overloaded", "class"].includes(arm.kind) ||
    memberOf(writer.analysis.checker, arm, "__call__") !== undefined;
  const hasFunction = [...good, ...bad].some(({ kind }) => kind === "function" || kind === "overloaded");
  if (!hasFunction || !builtinName(writer, "callable")) return undefined;
  const clause = predicate((subject) => `callable(${subject})`);
  if (good.every(isCallable) && !bad.some(isCallable))
    return { clauses: [clause], complaint: "must be callable", error: "TypeError" };
  return bad.every(isCallable) && !good.some(isCallable)
    ? { clauses: [negated(clause)], complaint: "must not be callable", error: "TypeError" }
    : undefined;
};

/** `"x" in event`, for TypedDicts that have no tag. */
const byKey: Discriminator = (split) => {
  const { checker, file } = split.writer.analysis;
  const shapes = (arms: readonly Type[]) => arms.map((arm) => typedDictShape(checker, arm)?.items);
  const [good, bad] = [shapes(split.good), shapes(split.bad.filter((arm) => !isNone(arm)))];
  const isInEveryGood = (key: string): boolean =>
    good.every((items) => (key === split.usedKey ? items?.has(key) : items?.get(key)?.isRequired));
  const key = [split.usedKey, ...(good[0]?.keys() ?? [])].find(
    (each) => each !== undefined && isInEveryGood(each) && bad.every((items) => items?.has(each) === false),
  );
  if (key === undefined) return undefined;
  const text = stringLiteral(key, quoteOf(file));
  const clause: Clause = {
    holds: (subject) => `${text} in ${subject}`,
    fails: (subject) => `${text} not in ${subject}`,
  };
  return { clauses: afterNone(split, clause), complaint: `has no ${key}`, error: "ValueError" };
};

/** `len(pair) == 2`, for tuples. */
const byLength: Discriminator = (split) => {
  const lengthOf = (arm: Type): number | undefined => {
    const tuple = tupleShapeOf(split.writer.analysis.checker, arm);
    return tuple && tuple.variadic < 0 ? tuple.elements.length : undefined;
  };
  const [length, ...others] = new Set(split.good.map(lengthOf));
  const isApart = split.bad.every((arm) => isNone(arm) || (lengthOf(arm) ?? length) !== length);
  if (length === undefined || others.length > 0 || !isApart || !builtinName(split.writer, "len")) return undefined;
  const clause = comparison("==", "!=", String(length), (subject) => `len(${subject})`);
  return { clauses: afterNone(split, clause), complaint: `must have ${length} items`, error: "ValueError" };
};
