/** `subplots` gives one `Axes` or an array of them, by the numbers of rows and columns. Its stubs say `Any`. */
import type * as ast from "../../../syntax/tree";
import { ANY, instanceOf, overloadedOf, parameterOf, signatureOf, tupleOf, UNKNOWN } from "../../../types/create";
import { type InstanceType, integerValueOf, signaturesOf, type Type } from "../../../types/type";
import { armsOf, unionOf } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import { booleanValue, keywordArgument } from "../../declarations/call-syntax";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { chosenByData } from "../../leniency";
import { importedClass, importedInstance } from "../imported";
import { isInstanceOfAny } from "./packages";

const SUBPLOTS = new Set(["matplotlib.pyplot.subplots", "matplotlib.figure.FigureBase.subplots"]);
const AXES = "matplotlib.axes._axes.Axes";

function withDimensions({ standard }: Checker, { cls, args }: InstanceType, count: number): Type {
  return instanceOf(cls, [tupleOf(Array.from({ length: count }, () => standard.int)), ...args.slice(1)]);
}

/** The numbers of dimensions that the result may have. Zero stands for a single `Axes`. */
function dimensionsOf(body: Body, node: ast.Call, args: readonly Argument[]): number[] {
  const squeeze = keywordArgument(node.args, "squeeze");
  if (booleanValue(squeeze) === false) return [2];
  if ((squeeze && !booleanValue(squeeze)) || node.args.some(({ star }) => star)) return [0, 1, 2];
  const [rows = [], columns = []] = ["nrows", "ncols"].map((name, position) => {
    const argument = args.find((each, i) => (each.name ? each.name === name : i === position));
    const count = argument ? integerValueOf(argumentType(body, argument)) : 1;
    return count === undefined ? [0, 1] : [count === 1 ? 0 : 1];
  });
  return rows.flatMap((row) => columns.map((column) => row + column));
}

export function subplotsCall(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): Type | undefined {
  const definition = callee.kind === "overloaded" ? signaturesOf(callee)[0]?.definition : undefined;
  if (!definition || !SUBPLOTS.has(definition.fullName)) return undefined;
  const { checker, scope } = body;
  const [array, dtype] = ["numpy.ndarray", "numpy.dtype"].map((name) => importedClass(checker, scope, name));
  if (!array || !dtype) return undefined;
  callType(body, callee, args, node);
  const plain = importedInstance(checker, scope, AXES);
  // A projection may come from another package, with a subclass of its own.
  const axes = keywordArgument(node.args, "subplot_kw") ? unionOf([plain, UNKNOWN]) : plain;
  const grid = instanceOf(array, [ANY, instanceOf(dtype, [axes])]);
  const shapes = dimensionsOf(body, node, args).map((count) =>
    count === 0 || grid.kind !== "instance" ? axes : withDimensions(checker, grid, count),
  );
  const result = chosenByData(unionOf(shapes));
  return definition.owner ? result : tupleOf([importedInstance(checker, scope, "matplotlib.figure.Figure"), result]);
}

/** numpy's stubs do not follow the items of an array of objects. */
export function axesArrayMember(checker: Checker, receiver: Type, name: string): Type | undefined {
  if (receiver.kind !== "instance" || receiver.cls.fullName !== "numpy.ndarray") return undefined;
  const [shape, dtype] = receiver.args;
  const axes = dtype?.kind === "instance" ? dtype.args[0] : undefined;
  if (shape?.kind !== "tuple" || !axes || !armsOf(axes).some((arm) => isInstanceOfAny(checker, arm, AXES)))
    return undefined;
  const { standard } = checker;
  const row = withDimensions(checker, receiver, 1);
  const item = shape.variadic >= 0 ? chosenByData(unionOf([axes, row])) : shape.elements.length === 1 ? axes : row;
  const indexed = (key: Type, result: Type) => signatureOf([parameterOf("key", "positionalOnly", key)], result);
  switch (name) {
    case "__iter__":
      return signatureOf([], standard.instance("typing.Iterator", [item]));
    case "__getitem__":
      return overloadedOf([
        indexed(standard.int, item),
        indexed(standard.plain("slice"), receiver),
        indexed(tupleOf([standard.int, standard.int]), axes),
        indexed(ANY, chosenByData(unionOf([axes, row, receiver]))),
      ]);
    case "flat":
      return row;
    default:
      return undefined;
  }
}
