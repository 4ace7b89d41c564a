/** `f"{value:spec}"` and `"{:spec}".format(value)`: the fields must have arguments, which must take their specifications. */
import { MAX_FORMAT_SPECIFICATION_LENGTH } from "../../../limits";
import type * as ast from "../../../syntax/tree";
import { stringValueOf, type Type } from "../../../types/type";
import { filterArms } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { knownCallee } from "../../calls/special-calls";
import { findMember } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { textOf } from "../../engine/reads";
import { peek } from "../../expressions/infer";
import { culpritOf } from "../../relations/mismatch";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Rule } from "../rule";
import { fieldsIn, specificationAt } from "./format-syntax";

export const FORMAT_SPECIFICATIONS: Rule = { formattedField: checkFormattedField, call: checkFormatCall };

/** The letters that may end a specification. */
const LETTERS_BY_CLASS: ReadonlyMap<string, string> = new Map([
  ["str", "s"],
  ["int", "bcdoxXneEfFgG%"],
  ["bool", "bcdoxXneEfFgG%"],
  ["float", "neEfFgG%"],
  ["decimal.Decimal", "neEfFgG%"],
]);

/** Standard classes that leave `__format__` to `object`, which takes no specification. A stub's silence does not prove it. */
const UNFORMATTED = new Set(
  "bytes bytearray list tuple dict set frozenset datetime.timedelta pathlib.Path pathlib.PurePath uuid.UUID".split(" "),
);

function checkFormattedField(body: Body, field: ast.Expression, type: Type): void {
  const specification = specificationAt(
    textOf(body.checker, body.home, { start: field.end, end: field.end + MAX_FORMAT_SPECIFICATION_LENGTH }),
    0,
  );
  if (specification) checkSpecification(body, field, type, specification);
}

function checkSpecification(body: Body, node: ast.Expression, type: Type, specification: string): void {
  // A specification that is wholly computed may be empty.
  if (/^(\{[^}]*\})*$/.test(specification)) return;
  const faulty = filterArms(type, (arm) => refuses(body.checker, arm, specification));
  if (faulty.kind !== "never")
    report(body, "wrongFormatValue", node, { format: `:${specification}`, culprit: culpritOf(node, type, faulty) });
}

function refuses(checker: Checker, arm: Type, specification: string): boolean {
  if (arm.kind === "none") return true;
  const cls = arm.kind === "intersection" ? undefined : runtimeInstance(checker, arm)?.cls;
  if (!cls || arm.kind === "class") return false;
  const letters = LETTERS_BY_CLASS.get(cls.known);
  const letter = /[a-zA-Z%]$/.exec(specification)?.[0];
  if (letters) return letter !== undefined && !letters.includes(letter);
  if (cls.known) return UNFORMATTED.has(cls.known);
  const { mro, hasUnknownBase, isProtocol } = shapeOf(checker, cls);
  const isInView = mro.every((each) => each.cls.known === "object" || !checker.fileOf(each.cls.outerScope).isStub);
  return isInView && !hasUnknownBase && !isProtocol && findMember(checker, cls, "__format__")?.owner.known === "object";
}

function checkFormatCall(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): void {
  if (node.callee.kind !== "Attribute" || knownCallee(callee) !== "str.format") return;
  const receiver = node.callee.value;
  const template = stringValueOf(peek(body, receiver));
  if (template === undefined) return;
  const fields = fieldsIn(template);
  if (!Array.isArray(fields)) return report(body, "malformedFormat", receiver, { text: fields.text });
  const isNumbered = (argument: string): boolean => /^\d+$/.test(argument);
  const automatic = fields.filter(({ argument }) => argument === "");
  if (automatic.length > 0 && fields.some(({ argument }) => isNumbered(argument)))
    return report(body, "mixedFormatFields", receiver, {});

  const isOpen = (star: Argument["star"]): boolean => args.some((argument) => argument.star === star);
  const positional = args.filter(({ name, star }) => name === undefined && star === "");
  const positions = fields.map((field) =>
    isNumbered(field.argument) ? Number(field.argument) : automatic.indexOf(field),
  );
  const wanted = Math.max(-1, ...positions) + 1;
  if (wanted > positional.length && !isOpen("*"))
    return report(body, "wrongFormatCount", node, { wanted, given: positional.length });
  for (const [i, { argument: name, specification }] of fields.entries()) {
    const position = positions[i] ?? -1;
    if (position >= 0 && isOpen("*")) continue;
    const argument = position >= 0 ? positional[position] : args.find((each) => each.name === name);
    if (!argument && node.args.every(({ star }) => star !== "**"))
      return report(body, "missingFormatValue", node, { name, given: args.flatMap((each) => each.name ?? []) });
    if (argument?.expression && specification)
      checkSpecification(body, argument.expression, argumentType(body, argument), specification);
  }
}
