/** `"%d of %s" % values`, and the same formats in the calls of `logging`. */
import type * as ast from "../../../syntax/tree";
import { stringValueOf, type Type } from "../../../types/type";
import { armsOf, filterArms } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { knownCallee } from "../../calls/special-calls";
import { shapeOf, tupleShapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { peek } from "../../expressions/infer";
import { specialMethod } from "../../members/members";
import { directSubclassesOf } from "../../project-index/subclasses";
import { culpritOf } from "../../relations/mismatch";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Rule } from "../rule";
import { type Conversion, conversionsIn } from "./format-syntax";

export const PERCENT_FORMATS: Rule = { binary: checkPercent, call: checkLogCall };

interface Value {
  readonly node: ast.Expression;
  readonly type: Type;
}

const LOG_FUNCTION = /^logging\.(?:Logger\.|LoggerAdapter\.)?(?:debug|info|warning|error|exception|critical)$/;
const NOT_NUMBERS = new Set("str bytes list tuple dict set datetime.datetime datetime.timedelta".split(" "));

function readConversions(body: Body, { node, type }: Value): Conversion[] | undefined {
  const value = stringValueOf(type);
  const template = node.kind === "String" ? node : value === undefined ? undefined : { value, isBytes: false };
  const conversions = template && conversionsIn(template);
  if (!conversions || Array.isArray(conversions)) return conversions;
  report(body, "malformedFormat", node, { text: conversions.text });
  return undefined;
}

function checkPercent(body: Body, node: ast.Binary, left: Type, right: Type): void {
  const conversions = node.operator === "%" ? readConversions(body, { node: node.left, type: left }) : undefined;
  if (!conversions) return;
  if (conversions.some(({ key }) => key !== undefined)) return checkKeys(body, conversions, node.right);
  const values = valuesOf(body.checker, { node: node.right, type: right });
  // A mapping need not be used at all.
  const isUnusedMapping = conversions.length === 0 && specialMethod(body.checker, right, "keys");
  if (values && !isUnusedMapping) checkValues(body, node, conversions, values);
}

/** A tuple gives its items, and anything else is the one value. Absent when that, or the length, is not known. */
function valuesOf(checker: Checker, { node, type }: Value): Value[] | undefined {
  const tuple = tupleShapeOf(checker, type);
  if (!tuple) return armsOf(type).some((arm) => mayBeTuple(checker, arm)) ? undefined : [{ node, type }];
  if (tuple.variadic >= 0) return undefined;
  const written = node.kind === "Tuple" && node.elements.every(({ kind }) => kind !== "Starred") ? node.elements : [];
  return tuple.elements.map((element, i) => ({ node: written[i] ?? node, type: element }));
}

function mayBeTuple(checker: Checker, arm: Type): boolean {
  if (arm.kind !== "instance") return !["none", "literal", "literalString", "class", "function"].includes(arm.kind);
  const ancestors = shapeOf(checker, checker.standard.get("tuple")).mro;
  const { hasUnknownBase, isProtocol, mro } = shapeOf(checker, arm.cls);
  const isRelated = ancestors.some(({ cls }) => cls === arm.cls) || mro.some(({ cls }) => cls.known === "tuple");
  return isRelated || hasUnknownBase || isProtocol;
}

function checkValues(body: Body, site: ast.Node, conversions: readonly Conversion[], values: readonly Value[]): void {
  if (values.length !== conversions.length)
    return report(body, "wrongFormatCount", site, { wanted: conversions.length, given: values.length });
  conversions.forEach((conversion, i) => values[i] && checkValue(body, conversion, values[i]));
}

function checkKeys(body: Body, conversions: readonly Conversion[], mapping: ast.Expression): void {
  if (mapping.kind !== "Dict") return;
  const given = mapping.entries.flatMap(({ key }) => (key?.kind === "String" ? [key.value] : []));
  if (given.length < mapping.entries.length) return;
  for (const conversion of conversions) {
    if (conversion.key === undefined) continue;
    const node = mapping.entries[given.lastIndexOf(conversion.key)]?.value;
    if (node) checkValue(body, conversion, { node, type: peek(body, node) });
    else report(body, "missingFormatValue", mapping, { name: conversion.key, given });
  }
}

function checkValue(body: Body, { letter, text }: Conversion, { node, type }: Value): void {
  if ("srabc".includes(letter)) return;
  const faulty = filterArms(type, (arm) => {
    const known = arm.kind === "intersection" ? "" : (runtimeInstance(body.checker, arm)?.cls.known ?? "");
    return arm.kind === "none" || NOT_NUMBERS.has(known) || (known === "float" && "oxX*".includes(letter));
  });
  if (faulty.kind !== "never")
    report(body, "wrongFormatValue", node, { format: text, culprit: culpritOf(node, type, faulty) });
}

/** A message with no values is logged as it is, and a lone value may be the mapping for its keys. */
function checkLogCall(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): void {
  if (args.length < 2 || !LOG_FUNCTION.test(knownCallee(callee)) || node.args.some(({ star }) => star === "*")) return;
  const [message, ...values] = args.flatMap((argument) =>
    argument.expression && !argument.name ? [{ node: argument.expression, type: argumentType(body, argument) }] : [],
  );
  if (!message || values.length === 0 || isForOwnLogger(body.checker, message)) return;
  const conversions = readConversions(body, message);
  if (conversions?.every(({ key }) => key === undefined)) checkValues(body, node, conversions, values);
}

/** A project with a logger class of its own may have taught it the fields of `str.format`. */
function isForOwnLogger(checker: Checker, { type }: Value): boolean {
  if (!stringValueOf(type)?.includes("{")) return false;
  return ["logging.Logger", "logging.LoggerAdapter"].some(
    (name) => directSubclassesOf(checker, checker.standard.get(name)).length > 0,
  );
}
