/** The arguments of one call, with `*tuple` and `**typed_dict` spread out as far as their types allow. */
import type * as ast from "../../syntax/tree";
import { repeatedTuple, tupleOf, UNKNOWN } from "../../types/create";
import { recordIn } from "../../types/details";
import { anyItemOf, itemOf } from "../../types/tuples";
import { Has, isVariadicVariable, type RecordDetails, type TupleType, type Type } from "../../types/type";
import { armsOf, unionOf, withoutOpen } from "../../types/union";
import { recordItem } from "../containers/records";
import { tupleShapeOf } from "../declarations/classes";
import { typedDictShape } from "../declarations/typed-dicts";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { infer } from "../expressions/infer";
import { iteratedType, mappingTypes } from "../expressions/iteration";
import { pickedFrom } from "../leniency";
import { opened } from "../relations/records";
import { adopt, attempt, needsContext } from "./attempts";

export interface Argument {
  /** Where to report a fault with it. */
  readonly node: ast.Node;
  readonly syntax: ast.Argument | undefined;
  /** The expression whose value it is. Absent when it was spread out of another. */
  readonly expression: ast.Expression | undefined;
  readonly name: string | undefined;
  /** A starred argument stands for any number of values, each of `type`. */
  readonly star: "" | "*" | "**";
  /** Absent while it waits for a parameter to give it an expected type. */
  readonly type: Type | undefined;
  /** What was unpacked, where that matters: `P.args`, `P.kwargs`, or a `TypeVarTuple`. */
  readonly packed: Type | undefined;
  /** It comes from a key that may be absent. */
  readonly isOptional: boolean;
  /** The expected type under which it was last accepted. */
  context: Type | undefined;
}

function argumentOf(node: ast.Node, type: Type | undefined, rest: Partial<Argument>): Argument {
  return {
    node,
    syntax: rest.syntax,
    expression: rest.expression,
    name: rest.name,
    star: rest.star ?? "",
    type,
    packed: rest.packed,
    isOptional: rest.isOptional ?? false,
    context: undefined,
  };
}

export function typedArgument(type: Type, node: ast.Node, expression?: ast.Expression): Argument {
  return argumentOf(node, type, { expression });
}

export function expressionArgument(body: Body, expression: ast.Expression, syntax?: ast.Argument): Argument {
  const type = needsContext(expression) ? undefined : infer(body, expression);
  return argumentOf(expression, type, { syntax, expression, name: syntax?.name?.text });
}

export function withType(argument: Argument, type: Type): Argument {
  return argumentOf(argument.node, type, argument);
}

export function prepareArguments(body: Body, nodes: readonly ast.Argument[]): Argument[] {
  const args: Argument[] = [];
  for (const syntax of nodes) {
    if (syntax.star === "") args.push(expressionArgument(body, syntax.value, syntax));
    else args.push(...(syntax.star === "*" ? spreadPositional : spreadKeywords)(body, syntax));
  }
  return args;
}

function spreadPositional(body: Body, syntax: ast.Argument): Argument[] {
  const { value } = syntax;
  const type = infer(body, value);
  if (type.kind === "paramSpecPart") return [argumentOf(value, UNKNOWN, { syntax, star: "*", packed: type })];
  const tuple = commonTupleOf(body.checker, type);
  if (!tuple) return [argumentOf(value, iteratedType(body, type, value), { syntax, star: "*" })];
  return tuple.elements.map((element, i) =>
    argumentOf(value, itemOf(element), {
      syntax,
      star: i === tuple.variadic ? "*" : "",
      packed: isVariadicVariable(element) ? element : undefined,
    }),
  );
}

/** Tuples of one length are spread as one, column by column. Of other tuples, any item may be the one meant. */
function commonTupleOf(checker: Checker, type: Type): TupleType | undefined {
  const tuples = armsOf(type).map((arm) => tupleShapeOf(checker, arm));
  const [first] = tuples;
  if (!first || tuples.length === 1) return first;
  if (!tuples.every((tuple) => tuple !== undefined)) return undefined;
  return tuples.every(({ elements, variadic }) => variadic < 0 && elements.length === first.elements.length)
    ? tupleOf(first.elements.map((_, i) => unionOf(tuples.map(({ elements }) => elements[i] ?? UNKNOWN))))
    : repeatedTuple(pickedFrom(unionOf(tuples.map(anyItemOf))));
}

function spreadKeywords(body: Body, syntax: ast.Argument): Argument[] {
  const { value } = syntax;
  const type = infer(body, value);
  if (type.kind === "paramSpecPart") return [argumentOf(value, UNKNOWN, { syntax, star: "**", packed: type })];
  const record = recordIn(type);
  if (record) return spreadRecord(body, syntax, record);
  const shape = typedDictShape(body.checker, type);
  if (!shape) {
    const values = mappingTypes(body, type, value).value;
    const isUndeclared = type.kind === "instance" && type.args.some(({ flags }) => flags & Has.OpenOnTop);
    return [argumentOf(value, isUndeclared ? pickedFrom(withoutOpen(values)) : values, { syntax, star: "**" })];
  }
  return [...shape.items].map(([name, item]) =>
    argumentOf(value, item.type, { syntax, name, isOptional: !item.isRequired }),
  );
}

/** Code that we have not seen may have added keys to a record that is not closed, or taken some out. */
function spreadRecord({ checker }: Body, syntax: ast.Argument, record: RecordDetails): Argument[] {
  const { items, isClosed } = record;
  const named = [...items].map(([name, { type, isRequired }]) =>
    argumentOf(syntax.value, type.kind === "none" ? recordItem(checker, record, name) : opened(type), {
      syntax,
      name,
      isOptional: !isClosed || !isRequired,
    }),
  );
  return isClosed ? named : [...named, argumentOf(syntax.value, UNKNOWN, { syntax, star: "**" })];
}

/** The argument's type under an expected type, which only an argument that is still waiting heeds. */
export function argumentType(body: Body, argument: Argument, expected?: Type): Type {
  return argument.type ?? (argument.expression ? attempt(body, argument.expression, expected).type : UNKNOWN);
}

/** Ends a call: each argument that was waiting is inferred for good, in the context that it was accepted in. */
export function settleArguments(body: Body, args: readonly Argument[]): void {
  if (!body.findings) return;
  for (const { type, expression, context } of args) {
    if (!type && expression) adopt(body, expression, context);
  }
}
