/** numpy hands a call over to a pandas argument or a masked array, which gives back one of its own kind. The stubs say `ndarray`. */
import type * as ast from "../../../syntax/tree";
import { ANY, UNKNOWN } from "../../../types/create";
import { type InstanceType, isDynamic, signaturesOf, type Type } from "../../../types/type";
import { shownArms, unionOf } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import { defaultInstance } from "../../declarations/classes";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { anyArray, chosenByData } from "../../leniency";
import { importedInstance } from "../imported";
import { isClassOf, isInstanceOfAny } from "./packages";

/** These call the argument's method of the same name. */
const KEEP_SHAPE = new Set(["around", "clip", "cumprod", "cumsum", "round", "transpose"]);
const REDUCE = new Set(["all", "amax", "amin", "any", "max", "mean", "min", "prod", "std", "sum", "var"]);

const FRAME = "pandas.core.frame.DataFrame";

function isTable(checker: Checker, type: Type): boolean {
  return isInstanceOfAny(
    checker,
    type,
    "pandas.core.generic.NDFrame",
    "pandas.core.indexes.base.Index",
    "numpy.ma.core.MaskedArray",
  );
}

/** The stubs have classes of their own for the ufuncs with two results, and for those such as `matmul`. */
function isElementwise({ cls }: InstanceType): boolean {
  return !/Nout2|GUFunc/.test(cls.name);
}

function delegationOf(checker: Checker, callee: Type): "keepsShape" | "reduces" | undefined {
  if (callee.kind === "instance")
    return isClassOf(checker, callee.cls, "numpy") &&
      isInstanceOfAny(checker, callee, "numpy.ufunc") &&
      isElementwise(callee)
      ? "keepsShape"
      : undefined;
  const definition =
    callee.kind === "overloaded" || callee.kind === "function" ? signaturesOf(callee)[0]?.definition : undefined;
  if (!definition?.fullName.startsWith("numpy.")) return undefined;
  if (definition.owner) return definition.name === "accumulate" ? "keepsShape" : undefined;
  return KEEP_SHAPE.has(definition.name) ? "keepsShape" : REDUCE.has(definition.name) ? "reduces" : undefined;
}

export function delegatedCall(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): Type | undefined {
  const { checker } = body;
  const delegation = delegationOf(checker, callee);
  if (!delegation) return undefined;
  const operands = (callee.kind === "instance" ? args : args.slice(0, 1))
    .filter(({ name }) => name === undefined)
    .map((argument) => shownArms(argumentType(body, argument)));
  const arms = operands.find((operand) => operand.some((arm) => isTable(checker, arm)));
  const mayBeTable = delegation === "keepsShape" && operands.some((operand) => operand.includes(UNKNOWN));
  if (!arms && !mayBeTable) return undefined;
  const declared = callType(body, callee, args, node);
  if (!arms) return isInstanceOfAny(checker, declared, "numpy.ndarray") ? anyArray(declared) : declared;
  const resultFor = (arm: Type): Type => {
    if (arm.kind !== "instance" || !isTable(checker, arm)) return isDynamic(arm) ? arm : UNKNOWN;
    if (delegation === "keepsShape") return defaultInstance(checker, arm.cls);
    // Whether a frame is reduced to one value or to one for each column depends on the versions and on `axis`.
    return isInstanceOfAny(checker, arm, FRAME)
      ? unionOf([importedInstance(checker, body.scope, "pandas.Series"), ANY])
      : ANY;
  };
  return chosenByData(unionOf(arms.map(resultFor)));
}

/** A `floating` of unknown size, which is what `mean` and its kin give, is nearly always a `float64`, and so a `float`. */
export function isAnyFloating({ cls, args }: InstanceType): boolean {
  return cls.fullName === "numpy.floating" && args.every(isDynamic);
}
